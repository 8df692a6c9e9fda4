// Shrinks a failing sample, and builds the error that reports it.
import type { EncoderDecoder } from '../core/codec.js'

/** Throws if the codec breaks a rule on this data. */
export type Check = (data: number[]) => void

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** Returns the text in quotes, with an escape for each character that is not printable ASCII. */
export function quote(codes: number[]): string {
  const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`
  return JSON.stringify(String.fromCharCode(...codes)).replace(/[^ -~]/g, escaped)
}

/** Creates the error that `verifyCodec` throws when specific data causes the failure. */
export function verificationError(codec: EncoderDecoder, data: number[], cause: unknown): Error {
  const message = `${codec} fails on the bytes [${data.join(', ')}]: ${messageOf(cause)}`
  return Object.assign(new Error(message, { cause }), { input: Uint8Array.from(data) })
}

/** Runs `check` on each sample. The first sample that fails is shrunk, and then reported. */
export function checkEach(codec: EncoderDecoder, samples: Iterable<number[]>, check: Check): void {
  for (const data of samples) {
    const counterexample = tryCheck(check, data)
    if (!counterexample) continue
    const smallest = shrink(check, counterexample)
    throw verificationError(codec, smallest.data, smallest.cause)
  }
}

interface Counterexample {
  readonly data: number[]
  readonly cause: unknown
}

function tryCheck(check: Check, data: number[]): Counterexample | undefined {
  try {
    check(data)
    return undefined
  } catch (cause) {
    return { data, cause }
  }
}

/** Yields simpler versions of the data: first with bytes removed, and then with one byte decreased. */
function* shrinkCandidates(data: number[]): Generator<number[]> {
  for (let size = data.length; size > 0; size = Math.floor(size / 2)) {
    for (let index = 0; index < data.length; index += size) yield [...data.slice(0, index), ...data.slice(index + size)]
  }
  for (const [index, byte] of data.entries()) {
    for (let decrease = byte; decrease > 0; decrease = Math.floor(decrease / 2)) {
      yield data.map((old, i) => (i === index ? byte - decrease : old))
    }
  }
}

/** Each attempt runs every check, so this limits the time spent on a long input that does not shrink. */
const MAX_SHRINK_ATTEMPTS = 3000

function shrink(check: Check, counterexample: Counterexample): Counterexample {
  let smallest = counterexample
  let candidates = shrinkCandidates(smallest.data)
  for (let attempts = 0; attempts < MAX_SHRINK_ATTEMPTS; attempts++) {
    const candidate = candidates.next()
    if (candidate.done) break
    const smaller = tryCheck(check, candidate.value)
    if (!smaller) continue
    smallest = smaller
    candidates = shrinkCandidates(smallest.data)
  }
  return smallest
}
