import { type Bytes, wrongTypeError } from '../../core/basics/input.js'

/**
 * Takes the chunks of a buffered call. A function is called as `sink(chunk, 0, chunk.length)`, and an object, such as
 * a hasher, as `sink.update(chunk)`. Either way `chunk` holds exactly the valid bytes.
 */
export type Sink = ((chunk: Bytes, offset: number, length: number) => unknown) | { update(chunk: Bytes): unknown }

function lostObject(): never {
  throw new TypeError('The sink is a method without its object: pass `hash` itself, not `hash.update`')
}

/** A closure or a bound function never looks at its receiver. A bare method does, and is caught in the act. */
const NO_OBJECT = /* @__PURE__ */ new Proxy({}, { get: lostObject, set: lostObject })

/** An object with `final()` whose `update()` gives bytes is a cipher. */
function refuseOutput(answer: unknown): unknown {
  if (!(Object(answer).byteLength > 0)) return answer
  throw new TypeError(
    'The sink is a cipher, whose output would be lost: pass a function that keeps what update() returns',
  )
}

export function deliveryTo(sink: unknown): (chunk: Bytes) => unknown {
  if (typeof sink !== 'function') {
    const hasher = Object(sink)
    if (typeof hasher.update !== 'function') throw wrongTypeError('a function or an object with update() as sink', sink)
    if (typeof hasher.final === 'function') return (chunk) => refuseOutput(hasher.update(chunk))
    return (chunk) => hasher.update(chunk)
  }
  return (chunk) => {
    try {
      return sink.call(NO_OBJECT, chunk, 0, chunk.length)
    } catch (error) {
      // A native method checks its receiver without touching it.
      if (Object(error).code === 'ERR_INVALID_THIS' && sink.name === 'update') lostObject()
      throw error
    }
  }
}
