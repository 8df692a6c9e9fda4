// A whole message of a bit-packing format in one call. For an ID or a hash, the pump costs more than the conversion.
import { host } from '../../core/host.js'
import type { Bytes, TextInput } from '../../core/input.js'
import type { Scheme } from '../scheme.js'
import { writeInput } from './input.js'
import { moduleFor, type SimdModule } from './module.js'

/** A longer text is often wrapped, and would be read twice. */
const LONGEST_WHOLE_TEXT = 2048

export function encodeMessage(scheme: Scheme, data: Uint8Array, wipes: boolean): string | undefined {
  const { length } = data
  const module = moduleFor(scheme, length)
  if (!module || length > module.input.length) return undefined
  if (Math.ceil(length / scheme.groupBytes) * scheme.groupChars > module.output.length) return undefined
  module.input.set(data)
  const text = host.makeString(module.output, module.encodeWhole(length))
  if (wipes) module.wipe()
  return text
}

/** Copying a view is the cheapest way to a new array, and IDs come in few lengths. */
const outputViews: Uint8Array[] = []

function copyOutput({ output }: SimdModule, count: number): Bytes {
  if (count > 64) return output.slice(0, count) as Bytes
  outputViews[count] ??= output.subarray(0, count)
  return new Uint8Array(outputViews[count])
}

/** Takes only what the encoder writes, which is valid under every option, and so needs to know none of them. */
export function decodeMessage(scheme: Scheme, text: TextInput, wipes: boolean): Bytes | undefined {
  const { length } = text
  const module = length <= LONGEST_WHOLE_TEXT && moduleFor(scheme, length)
  if (!module) return undefined
  const written = writeInput(text, 0, length, module.input)
  const count = module.decodeWhole(written)
  const bytes = count < 0 || written !== length ? undefined : copyOutput(module, count)
  if (wipes) module.wipe()
  return bytes
}
