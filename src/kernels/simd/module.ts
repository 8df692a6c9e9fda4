import { type CodecTables, ZERO_GROUP_CHAR } from '../../core/pump/codec-tables.js'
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
  const tableMemory = region('VALUES', constant('SCHEME_SIZE'))
  const savedTables = new WeakMap<CodecTables, Uint8Array>()
  let current: CodecTables | undefined

  function select(tables: CodecTables): void {
    if (tables === current) return
    current = tables
    const saved = savedTables.get(tables)
    if (saved) tableMemory.set(saved)
    else savedTables.set(tables, makeTables(tables))
  }

  function makeTables(tables: CodecTables): Uint8Array {
    const {
      family,
      radix,
      groupBytes,
      groupChars,
      isLsbFirst,
      abbreviatesZeroGroups,
      requiresZeroAbbreviation,
      padding,
    } = tables
    const settings = [
      FAMILIES.indexOf(family),
      radix,
      groupBytes,
      groupChars,
      isLsbFirst,
      abbreviatesZeroGroups,
      requiresZeroAbbreviation,
      padding,
    ]
    tableMemory.set(tables.values)
    tableMemory.set([...tables.digits, ZERO_GROUP_CHAR], constant('ALPHABET'))
    tableMemory.set(settings.map(Number), constant('SETTINGS'))
    prepare()
    return tableMemory.slice()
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
export function moduleFor(tables: CodecTables, units: number): SimdModule | null {
  if (loaded === undefined) {
    unitsBeforeCompiling -= units
    if (unitsBeforeCompiling > 0) return null
  }
  const module = simdModule()
  module?.select(tables)
  return module
}
