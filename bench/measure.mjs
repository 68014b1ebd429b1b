export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 21)
const WARM_UP = 3

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

/** Runs the contenders in turn, round after round, and gives the median of what each returns. */
export async function interleave(contenders, rounds = ROUNDS, warmUp = WARM_UP) {
  const samples = Object.keys(contenders).map((name) => ({ name, values: [] }))
  for (let round = -warmUp; round < rounds; round++) {
    // Every other round runs backwards, so that no one always follows the same neighbour.
    for (const { name, values } of round % 2 ? samples.toReversed() : samples) {
      const value = await contenders[name]()
      if (round >= 0) values.push(value)
    }
  }
  return Object.fromEntries(samples.map(({ name, values }) => [name, median(values)]))
}

/** The µs that `run` takes, for each of the `count` things it does. */
export async function microseconds(count, run) {
  globalThis.gc()
  const start = performance.now()
  await run()
  return ((performance.now() - start) * 1000) / count
}

export const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en')

export function printTable(title, [header, ...rows]) {
  const line = (cells) =>
    `| ${cells.map((cell) => (typeof cell === 'number' ? figure(cell) : cell)).join(' | ')} |`
  console.log(`\n${title}\n\n${[header, header.map(() => '---'), ...rows].map(line).join('\n')}`)
}

export const times = (ratio) => `${figure(ratio)}×`
