import { type Scheme, ZERO_DIGIT } from '../scheme.js'
import { binary } from './binary.generated.js'

/** What assembly/index.ts exports. */
interface Functions {
  prepare(): void
  encode(length: number, firstLine: number, width: number, separatorLength: number): number
  decode(length: number, room: number): number
  encodeWhole(length: number): number
  decodeWhole(length: number): number
  countLineFeeds(length: number): number
  wipe(): void
}

const FAMILIES = ['bits', 'radix', 'pairs', 'basE91']

export type SimdModule = ReturnType<typeof instantiate>

function instantiate() {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary()))
  const { prepare, encode, decode, encodeWhole, decodeWhole, countLineFeeds, wipe } = exports as unknown as Functions
  const { buffer } = exports.memory as WebAssembly.Memory
  const constant = (name: string): number => (exports[name] as WebAssembly.Global).value
  const region = (name: string, length: number): Uint8Array => new Uint8Array(buffer, constant(name), length)
  const tables = region('VALUES', constant('SCHEME_SIZE'))
  // By `values`, since each basE91 feed has a copy of the scheme.
  const savedTables = new WeakMap<Int8Array, Uint8Array>()
  let current: Int8Array | undefined

  function select(scheme: Scheme): void {
    const { values } = scheme
    if (values === current) return
    current = values
    const saved = savedTables.get(values)
    if (saved) tables.set(saved)
    else savedTables.set(values, makeTables(scheme))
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
    separator: region('SEPARATOR', 16),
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
