import { type Scheme, ZERO_DIGIT } from '../../core/pump/scheme.js'
import { binary } from './binary.generated.js'

/** What assembly/index.ts exports, beside its memory and the addresses in it. */
interface Functions {
  prepare(): void
  encode(length: number, firstLine: number, width: number, separatorLength: number): number
  decode(length: number, room: number): number
  encodeWhole(length: number): number
  decodeWhole(length: number, end: number): number
  countLineFeeds(length: number): number
  wipe(): void
}

const FAMILIES = ['bits', 'radix', 'pairs', 'basE91', 'number']

/** A separator is written as one vector. */
export const SEPARATOR_SIZE = 16

export type SimdModule = ReturnType<typeof instantiate>

function instantiate() {
  const instance = new WebAssembly.Instance(new WebAssembly.Module(binary()))
  const exports: Functions & { memory: WebAssembly.Memory } & Record<string, WebAssembly.Global> = Object(
    instance.exports,
  )
  const { prepare, encode, decode, encodeWhole, decodeWhole, countLineFeeds, wipe } = exports
  const { buffer } = exports.memory
  const constant = (name: string): number => exports[name].value
  const region = (name: string, length: number): Uint8Array => new Uint8Array(buffer, constant(name), length)
  const tables = region('VALUES', constant('SCHEME_SIZE'))
  const savedTables = new WeakMap<Scheme, Uint8Array>()
  let current: Scheme | undefined

  function select(scheme: Scheme): void {
    if (scheme === current) return
    current = scheme
    const saved = savedTables.get(scheme)
    if (saved) tables.set(saved)
    else savedTables.set(scheme, makeTables(scheme))
  }

  function makeTables(scheme: Scheme): Uint8Array {
    const { family, radix, groupBytes, groupChars, isReversed, hasZeroDigit, needsZeroDigit, padding } = scheme
    const settings = [
      FAMILIES.indexOf(family),
      radix,
      groupBytes,
      groupChars,
      isReversed,
      hasZeroDigit,
      needsZeroDigit,
      padding,
    ]
    tables.set(scheme.values)
    tables.set([...scheme.digits, ZERO_DIGIT], constant('ALPHABET'))
    tables.set(settings.map(Number), constant('SETTINGS'))
    prepare()
    return tables.slice()
  }

  return {
    select,
    encode,
    decode,
    encodeWhole,
    decodeWhole,
    countLineFeeds,
    wipe,
    separator: region('SEPARATOR', SEPARATOR_SIZE),
    queue: new Int32Array(buffer, constant('QUEUE'), 3),
    block: constant('BLOCK'),
    input: region('INPUT', constant('INPUT_SIZE')),
    output: region('OUTPUT', constant('OUTPUT_SIZE')),
  }
}

let loaded: SimdModule | null | undefined

/** Compiles the kernels on first use. It gives `null` where WebAssembly or its SIMD is missing or refused. */
export function simdModule(): SimdModule | null {
  if (loaded !== undefined) return loaded
  try {
    loaded = instantiate()
  } catch {
    loaded = null
  }
  return loaded
}

/** A program that converts a few IDs should not pay for compiling, so that waits until this many units have come. */
let unitsBeforeCompiling = 4096

/** The module, set up for `scheme`, if it is worth compiling by now. */
export function moduleFor(scheme: Scheme, units: number): SimdModule | null {
  if (loaded === undefined) {
    unitsBeforeCompiling -= units
    if (unitsBeforeCompiling > 0) return null
  }
  const module = simdModule()
  module?.select(scheme)
  return module
}
