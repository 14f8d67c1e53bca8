/** A size of the run, which the environment may override. */
export function sizeOf(name: string, usual: number): number {
  const size = Number(process.env[name] || usual);
  if (!(size > 0)) throw new Error(`${name} must be a number above 0.`);
  return size;
}

export const rounded = (value: number, digits = 1) => Number(value.toFixed(digits));

export const mean = (values: number[]) => values.reduce((total, value) => total + value, 0) / values.length;

/** By nearest rank. */
export const percentile = (values: number[], percent: number) =>
  values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1];

export const spreadOf = (timesMs: number[]) => ({
  count: timesMs.length,
  "mean, ms": rounded(mean(timesMs)),
  p50: rounded(percentile(timesMs, 50)),
  p95: rounded(percentile(timesMs, 95)),
  p99: rounded(percentile(timesMs, 99)),
  most: rounded(percentile(timesMs, 100)),
});

/** Of the line that fits the points by least squares. */
export function slopeOf(points: [x: number, y: number][]): number {
  const [meanX, meanY] = [0, 1].map((axis) => mean(points.map((point) => point[axis])));
  return mean(points.map(([x, y]) => (x - meanX) * (y - meanY))) / mean(points.map(([x]) => (x - meanX) ** 2));
}

export const verdict = (figure: string, measured: string, baseline: string, target: string, isMet: boolean) => ({
  figure,
  measured,
  baseline,
  target,
  result: isMet ? "met" : "MISSED",
});

export function show(title: string, rows: object) {
  console.log(title);
  console.table(rows);
}
