// How a broken rule is reported.
import type { EncoderDecoder } from '../core/codec.js'

/** Throws if the codec breaks a rule on this data. */
export type Check = (data: number[]) => void

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** Text in quotes, with an escape for whatever is not plain ASCII. */
export function showText(codes: number[]): string {
  const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`
  return JSON.stringify(String.fromCharCode(...codes)).replace(/[^ -~]/g, escaped)
}

/** The error that `verifyCodec` throws when it can name the data. */
export function failure(codec: EncoderDecoder, data: number[], cause: unknown): Error {
  const message = `${codec} fails on the bytes [${data.join(', ')}]: ${messageOf(cause)}`
  return Object.assign(new Error(message, { cause }), { input: Uint8Array.from(data) })
}

/** Runs `check` on each sample. It reports the first that fails, made as small as it will go. */
export function checkEach(codec: EncoderDecoder, samples: Iterable<number[]>, check: Check): void {
  for (const data of samples) {
    const fault = faultOf(check, data)
    if (!fault) continue
    const smallest = shrink(check, fault)
    throw failure(codec, smallest.data, smallest.cause)
  }
}

interface Fault {
  readonly data: number[]
  readonly cause: unknown
}

function faultOf(check: Check, data: number[]): Fault | undefined {
  try {
    check(data)
    return undefined
  } catch (cause) {
    return { data, cause }
  }
}

/** The same data with bytes dropped, and then with one byte lowered. */
function* simplerThan(data: number[]): Generator<number[]> {
  for (let size = data.length; size > 0; size = Math.floor(size / 2)) {
    for (let at = 0; at < data.length; at += size) yield [...data.slice(0, at), ...data.slice(at + size)]
  }
  for (const [at, byte] of data.entries()) {
    for (let drop = byte; drop > 0; drop = Math.floor(drop / 2)) {
      yield data.map((old, i) => (i === at ? byte - drop : old))
    }
  }
}

/** Each try runs every check, so a long input that will not shrink must not take for ever. */
const MOST_TRIES = 3000

function shrink(check: Check, fault: Fault): Fault {
  let smallest = fault
  let candidates = simplerThan(smallest.data)
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const candidate = candidates.next()
    if (candidate.done) break
    const smaller = faultOf(check, candidate.value)
    if (!smaller) continue
    smallest = smaller
    candidates = simplerThan(smallest.data)
  }
  return smallest
}
