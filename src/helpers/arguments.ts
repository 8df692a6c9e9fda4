import {
  type Bytes,
  isByteArray,
  type TextInput,
  toPlainArray,
  typeName,
  wrongTypeError,
} from '../core/basics/input.js'

export function wrongTargetError(name: string, value: unknown): TypeError {
  return wrongTypeError(
    `a Uint8Array as ${name}`,
    value,
    typeName(value) === 'ArrayBuffer' ? 'new Uint8Array(buffer)' : undefined,
  )
}

/** Checks an array that the caller gave for output. Writing over the input would change it, and then the result. */
export function checkTarget(name: string, target: unknown, source: TextInput): Bytes {
  if (!isByteArray(target)) throw wrongTargetError(name, target)
  const overlaps =
    typeof source !== 'string' &&
    source.buffer === target.buffer &&
    Math.max(source.byteOffset, target.byteOffset) <
      Math.min(source.byteOffset + source.byteLength, target.byteOffset + target.length)
  if (overlaps) throw new RangeError(`The ${name} overlaps the input`)
  // A shared buffer will do too. The narrower type is what a sink can hand to the web's APIs.
  return toPlainArray(target, Uint8Array) as Bytes
}

export function checkOptionNames(options: object, names: string[]): void {
  if (typeof options !== 'object' || options === null) throw wrongTypeError('options', options)
  const unknown = Object.keys(options).find((name) => !names.includes(name))
  if (unknown !== undefined) throw new TypeError(`Unknown option '${unknown}': the options are ${names.join(', ')}`)
}
