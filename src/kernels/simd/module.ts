import { binary } from './binary.generated.js'

/** What assembly/index.ts exports. */
interface Functions {
  prepare(radix: number, packsBits: boolean, groupChars: number, ...flags: [boolean, boolean, boolean]): void
  split(length: number): number
  spell(count: number, firstLine: number, width: number, separatorLength: number): void
  decode(length: number, room: number): number
  consumed(): number
  wipe(): void
}

const CONSTANTS = ['ALPHABET', 'BLOCK', 'INPUT', 'OUTPUT', 'OUTPUT_SIZE', 'SEPARATOR', 'VALUES'] as const

export interface SimdModule extends Functions, Record<(typeof CONSTANTS)[number], number> {
  bytes: Uint8Array
  /** The input block. */
  input: Uint8Array
}

let loaded: SimdModule | null | undefined

/** Compiles the kernels on first use. It gives `null` where WebAssembly or its SIMD is missing or refused. */
export function simdModule(): SimdModule | null {
  if (loaded === undefined) loaded = instantiate()
  return loaded
}

function instantiate(): SimdModule | null {
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary()))
    const bytes = new Uint8Array((exports.memory as WebAssembly.Memory).buffer)
    const module = { ...exports, bytes } as unknown as SimdModule
    for (const name of CONSTANTS) module[name] = (exports[name] as WebAssembly.Global).value
    module.input = bytes.subarray(module.INPUT, module.INPUT + module.BLOCK)
    return module
  } catch {
    return null
  }
}
