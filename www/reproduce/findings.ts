/** The figures, verdicts and downloads of one study. */

import type { Report, Study, Verdict } from '../api/studies.ts';
import { element } from '../views/dom.ts';

const OUTCOMES = { agrees: '✓ Agrees', differs: '✗ Differs', pending: 'Pending' };

/** Verdicts are plain text, as for a terminal. Here Ca_max gets its subscript, and 1e-5 stays on one line. */
function typeset(text: string): (string | Node)[] {
  const parts = text.replace(/(\de)-(\d)/g, '$1−$2').replaceAll("'", '’').split(/_(max|rms)\b/);
  return parts.map((part, index) => (index % 2 === 1 ? element('sub', {}, part) : part));
}

function verdictTable(verdicts: Verdict[]): HTMLElement {
  const head = ['Claim', 'This run', 'Verdict'].map((name) => element('th', { scope: 'col' }, name));
  const rows = verdicts.map(({ claim, ours, outcome }) => {
    const badge = element('span', { class: `outcome ${outcome}` }, OUTCOMES[outcome]);
    return element('tr', {}, ...[typeset(claim), typeset(ours), [badge]].map((content) => element('td', {}, ...content)));
  });
  return element('table', {}, element('thead', {}, element('tr', {}, ...head)), element('tbody', {}, ...rows));
}

function verdictsCsv(verdicts: Verdict[]): string {
  const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;
  const lines = verdicts.map(({ claim, ours, outcome }) => [claim, ours, outcome].map(quoted).join());
  // The byte-order mark tells spreadsheets that Δ and μ are UTF-8.
  return `\ufeff${['claim,ours,outcome', ...lines].join('\n')}\n`;
}

function download(label: string, name: string, text: () => string): HTMLElement {
  const link = element('a', { class: 'button', href: '#', download: name }, label);
  link.addEventListener('click', () => {
    URL.revokeObjectURL(link.href);
    link.href = URL.createObjectURL(new Blob([text()], { type: name.endsWith('.svg') ? 'image/svg+xml' : 'text/csv' }));
  });
  return link;
}

export class Findings {
  readonly node: HTMLElement = element('div', { class: 'findings', hidden: true });
  readonly #images: HTMLImageElement[];
  readonly #verdicts = element('div');
  #report: Report;

  /** Links and scrolling frames are made once, so that they keep the focus while the results change. */
  constructor(study: Study, command: string, report: Report) {
    this.#report = report;
    const { figures } = report;
    const numbered = (index: number): string => (figures.length > 1 ? `Figure ${index + 1}` : 'Figure');
    this.#images = figures.map(() => element('img', { alt: 'The curves of this study. The table below gives what they show.' }));
    const frames = this.#images.map((image, index) =>
      element('figure', { tabindex: 0, 'aria-label': `${numbered(index)}: ${study.title}` }, image),
    );
    const downloads = element(
      'p',
      { class: 'downloads' },
      ...figures.map(({ name }, index) => download(`${numbered(index)} (SVG)`, `${name}.svg`, () => this.#report.figures[index].svg)),
      download('Series (CSV)', `${study.name}.csv`, () => this.#report.csv),
      download('Verdicts (CSV)', `${study.name}-verdicts.csv`, () => verdictsCsv(this.#report.verdicts)),
      element('code', { title: 'The same study on the command line' }, command),
    );
    this.node.append(...frames, this.#verdicts, downloads);
  }

  async show(report: Report): Promise<void> {
    this.#report = report;
    this.#verdicts.replaceChildren(verdictTable(report.verdicts));
    const shown = this.#images.map((image, index) => {
      image.src = `data:image/svg+xml,${encodeURIComponent(report.figures[index].svg)}`;
      return image.decode();
    });
    await Promise.allSettled(shown);
    this.node.hidden = false;
  }
}
