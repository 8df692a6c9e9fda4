// Measures a table of ratios. This file runs in browsers too.
import { compare, median, ratioName, sizeName, tableHead, tableRow } from './measure.js'

/**
 * A row is `{ work, peer, sizes?, prepare }`, and `prepare(size)` returns `{ ours, theirs, isCorrect }`. Each cell is
 * measured once in every pass. Returns the medians: a ratio for each size, and our speed at the last one.
 */
export function measureTable(rows, sizes, { only = /./, passes = 1 } = {}) {
  const chosen = rows.filter(({ work, peer }) => only.test(`${work} ${peer}`))
  const measure = (row, size) => {
    if (!(row.sizes ?? sizes).includes(size)) return {}
    const { ours, theirs, isCorrect } = row.prepare(size)
    if (!isCorrect) throw new Error(`${row.work} and ${row.peer} disagree at ${size} bytes`)
    return compare(ours, theirs)
  }
  const runs = Array.from({ length: passes }, () => chosen.map((row) => sizes.map((size) => measure(row, size))))
  return chosen.map(({ work, peer }, row) => ({
    work,
    peer,
    ratios: sizes.map((_, column) => median(runs.map((run) => run[row][column].ratio))),
    speed: sizes[sizes.length - 1] / median(runs.map((run) => run[row][sizes.length - 1].ms)) / 1000,
  }))
}

/** Pairs the rows of two builds, so that each row compares the first build with the second. */
export function againstBaseline(rows, baselineRows) {
  const uniqueRows = new Map(rows.map((row) => [row.work, row]))
  return [...uniqueRows.values()].flatMap((row) => {
    const baselineRow = baselineRows.find(({ work, peer }) => work === row.work && peer === row.peer)
    const prepare = (size) => ({ ...row.prepare(size), theirs: baselineRow.prepare(size).ours })
    return baselineRow ? [{ ...row, peer: 'the baseline', prepare }] : []
  })
}

/** For each task, our ratio to whichever peer is fastest at each size. */
export function againstFastestPeer(results) {
  const best = new Map()
  for (const result of results) {
    const others = best.get(result.work)?.ratios ?? []
    const ratios = result.ratios.map((ratio, i) => (others[i] < ratio || !ratio ? others[i] : ratio))
    best.set(result.work, { ...result, peer: 'the fastest peer', ratios })
  }
  return [...best.values()]
}

export function printTable(results, sizes) {
  console.log(tableHead(['Task', 'Compared with', ...sizes.map(sizeName), `MB/s at ${sizeName(sizes.at(-1))}`]))
  for (const { work, peer, ratios, speed } of results) {
    const cells = ratios.map((ratio) => (ratio ? ratioName(ratio) : ''))
    console.log(tableRow([work, peer, ...cells, speed ? speed.toFixed(speed < 10 ? 1 : 0) : '']))
  }
}
