// Hermes has only `Date`, which counts whole milliseconds. It gets longer samples, and fewer since it has no JIT.
const clock = globalThis.performance ?? Date
const [ROUNDS, SAMPLE_MS] = clock === Date ? [5, 40] : [15, 12]

export const sink = { value: 0 }

/** Reading a character flattens a rope, so the cost of a string built with `+` is included. */
export function touch(result) {
  sink.value ^= typeof result === 'string' ? result.charCodeAt(result.length >> 1) : (result[result.length >> 1] ?? 0)
}

function time(run, calls) {
  const start = clock.now()
  for (let i = 0; i < calls; i++) touch(run())
  return (clock.now() - start) / calls
}

/** Doubles the number of calls until they fill a sample, which also warms the code up. */
function callsPerSample(run) {
  let calls = 1
  while (time(run, calls) * calls < SAMPLE_MS) calls *= 2
  return calls
}

export function median(values) {
  return [...values].sort((a, b) => a - b)[values.length >> 1]
}

export function isSame(a, b) {
  if (typeof a === 'string' || typeof b === 'string') return a === b
  return a.length === b.length && a.every((byte, i) => byte === b[i])
}

/** Runs the two alternately. The ratio is the median, over the rounds, of our throughput to the peer's. */
export function compare(ours, peer) {
  for (const run of [ours, peer]) callsPerSample(run)
  const [ourCalls, peerCalls] = [callsPerSample(ours), callsPerSample(peer)]
  const rounds = Array.from({ length: ROUNDS }, () => [time(ours, ourCalls), time(peer, peerCalls)])
  return {
    ratio: median(rounds.map(([our, their]) => their / our)),
    ms: median(rounds.map(([our]) => our)),
  }
}

export function seededBytes(length) {
  let state = length
  return Uint8Array.from({ length }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0
    return state >>> 24
  })
}

/** Returns a flat string, like one that was read from a file or a request. */
export function flat(text) {
  return JSON.parse(JSON.stringify(text))
}

export function sizeName(size) {
  return size < 1024 ? `${size} B` : size < 2 ** 20 ? `${Math.round(size / 1024)} KiB` : `${size / 2 ** 20} MiB`
}

export function ratioName(ratio) {
  return `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`
}

export function tableRow(cells) {
  return `| ${cells.join(' | ')} |`
}

export function tableHead(cells) {
  return `\n${tableRow(cells)}\n${tableRow(cells.map(() => '---'))}`
}
