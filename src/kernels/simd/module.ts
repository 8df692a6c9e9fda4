import { binary } from './binary.generated.js'

/** What assembly/index.ts exports. */
interface Functions {
  prepare(
    family: number,
    radix: number,
    groupBytes: number,
    groupChars: number,
    ...flags: (boolean | undefined)[]
  ): void
  encode(length: number, firstLine: number, width: number, separatorLength: number): number
  decode(length: number, room: number): number
  wipe(): void
}

export type SimdModule = ReturnType<typeof instantiate>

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

function instantiate() {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary()))
  const { prepare, encode, decode, wipe } = exports as unknown as Functions
  const { buffer } = exports.memory as WebAssembly.Memory
  const constant = (name: string): number => (exports[name] as WebAssembly.Global).value
  const region = (name: string, length: number): Uint8Array => new Uint8Array(buffer, constant(name), length)
  return {
    prepare,
    encode,
    decode,
    wipe,
    values: region('VALUES', 256),
    alphabet: region('ALPHABET', 96),
    separator: region('SEPARATOR', 16),
    queue: new Int32Array(buffer, constant('QUEUE'), 3),
    input: region('INPUT', constant('BLOCK')),
    output: region('OUTPUT', constant('OUTPUT_SIZE')),
  }
}
