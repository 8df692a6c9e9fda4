import type { EncoderDecoder } from '../core/codec.js'
import { malformed } from '../core/errors.js'
import { type TextInput, wrongType } from '../core/input.js'
import { decodeToByteArray, encodeToString } from './one-shot.js'

/** The types that `encodeValue` and `decodeValue` know, and the JavaScript type of each. */
export interface ValueTypes {
  bool: boolean
  /** One UTF-16 code unit. */
  char: string
  int16: number
  uint16: number
  int32: number
  uint32: number
  int64: bigint
  uint64: bigint
  float32: number
  float64: number
}

type Accessor = 'Uint8' | 'Int16' | 'Uint16' | 'Int32' | 'Uint32' | 'BigInt64' | 'BigUint64' | 'Float32' | 'Float64'

const LAYOUTS: Record<keyof ValueTypes, [size: number, accessor: Accessor, javaScriptType: string]> = {
  bool: [1, 'Uint8', 'boolean'],
  char: [2, 'Uint16', 'string'],
  int16: [2, 'Int16', 'number'],
  uint16: [2, 'Uint16', 'number'],
  int32: [4, 'Int32', 'number'],
  uint32: [4, 'Uint32', 'number'],
  int64: [8, 'BigInt64', 'bigint'],
  uint64: [8, 'BigUint64', 'bigint'],
  float32: [4, 'Float32', 'number'],
  float64: [8, 'Float64', 'number'],
}

function layoutOf(type: keyof ValueTypes): (typeof LAYOUTS)['bool'] {
  const types = Object.keys(LAYOUTS)
  if (!types.includes(type)) throw wrongType(`a type, one of ${types.join(' ')}`, type)
  return LAYOUTS[type]
}

/** Encodes one value as its little-endian bytes. A value that the type cannot hold is a `RangeError`. */
export function encodeValue<T extends keyof ValueTypes>(value: ValueTypes[T], type: T, codec: EncoderDecoder): string {
  const [size, accessor, javaScriptType] = layoutOf(type)
  if (typeof value !== javaScriptType) throw wrongType(`a ${javaScriptType} for ${type}`, value)
  let number = typeof value === 'boolean' ? Number(value) : (value as number)
  if (typeof value === 'string') number = value.length === 1 ? value.charCodeAt(0) : -1
  const bytes = new Uint8Array(size)
  const view = new DataView(bytes.buffer)
  try {
    view[`set${accessor}`](0, number as never, true)
    // A float may be rounded, but not to infinity. An integer must come back as it went in.
    const stored = view[`get${accessor}`](0, true)
    const fits = type.startsWith('float') ? Number.isFinite(stored) === Number.isFinite(number) : stored === number
    if (!fits) throw new RangeError(`The value is out of range for ${type}`)
    return encodeToString(bytes, codec)
  } finally {
    if (codec?.config?.backFillBuffers) bytes.fill(0)
  }
}

/** Decodes one little-endian value. The text must hold exactly the bytes of the type. */
export function decodeValue<T extends keyof ValueTypes>(
  text: TextInput,
  type: T,
  codec: EncoderDecoder,
): ValueTypes[T] {
  const [size, accessor] = layoutOf(type)
  const bytes = decodeToByteArray(text, codec)
  try {
    if (bytes.length !== size) {
      const cause = `${type} takes ${size} bytes, not the ${bytes.length} of the text that ends`
      throw malformed(codec.name, 'INVALID_LENGTH', text.length, cause)
    }
    const number = new DataView(bytes.buffer)[`get${accessor}`](0, true)
    if (type === 'char') return String.fromCharCode(number as number) as ValueTypes[T]
    if (type !== 'bool') return number as ValueTypes[T]
    if (number > 1) throw malformed(codec.name, 'INVALID_VALUE', text.length - 1, 'a bool that is neither 0 nor 1')
    return (number === 1) as ValueTypes[T]
  } finally {
    if (codec.config.backFillBuffers) bytes.fill(0)
  }
}
