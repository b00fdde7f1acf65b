/** An estimate of a time, no more exact than it deserves. */
export function roughly(seconds: number): string {
  if (seconds < 55) return `about ${Math.max(5, 5 * Math.round(seconds / 5))} seconds`;
  const [count, unit] = seconds < 5400 ? [Math.round(seconds / 60), 'minute'] : [Math.round(seconds / 3600), 'hour'];
  return `about ${count} ${unit}${count > 1 ? 's' : ''}`;
}
