/** The studies of `sharpfront reproduce`, for the Reproduce page. They are defined in src/study. */

import type { Case } from './case.ts';
import { helperConnection } from './launch.ts';
import type { Row } from './results.ts';

export interface Run {
  /** Runs of two studies with the same id are the same run. */
  id: string;
  label: string;
  case: Case;
  /** An estimate of the work, in steps of one cell. */
  cost: number;
}

export interface Study {
  name: string;
  title: string;
  summary: string;
  runs: Run[];
}

/** What one run has given so far. */
export interface RunRecord {
  status: 'running' | 'finished' | 'diverged';
  rows: Row[];
  /** The section of the final front. */
  outline: number[][];
}

export interface Verdict {
  claim: string;
  ours: string;
  outcome: 'agrees' | 'differs' | 'pending';
}

export interface Report {
  figures: { name: string; svg: string }[];
  csv: string;
  verdicts: Verdict[];
}

/** On coarse grids, or on the paper's. */
export async function listStudies(full: boolean): Promise<Study[]> {
  return (await helperConnection()).call('studies', full);
}

/** Takes one record for each run, in order. They may be partial or empty. */
export async function reportStudy(full: boolean, name: string, records: RunRecord[]): Promise<Report> {
  return (await helperConnection()).call('report', full, name, records);
}
