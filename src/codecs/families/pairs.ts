// As many bits as two digits can hold go into each pair, high digit first. A short tail is one digit.
import { DecoderFeed, EncoderFeed } from '../../core/feed.js'
import { type CodecTables, digitValue, floorLog2 } from '../../core/pump/codec-tables.js'
import type { CompiledCodec, FormatInfo } from '../../core/pump/format-info.js'
import type { Kernel } from '../../core/pump/kernel.js'
import { fastPathFor } from '../../kernels/fast-paths.js'
import { decodePairs, encodePairs } from '../../kernels/pairs.js'
import { alphabetFormat, buildTables, resolveAlphabet, type TailOptions } from './alphabet.js'
import { builtIn, type Codec, type ConfigOf, compileFeeds, fixedRatio } from './built-in.js'

type Config = ConfigOf<TailOptions>

/** Eight pairs make as many bytes as a pair has bits. */
const GROUP_CHARS = 16

function pairBitsOf({ alphabet }: Config): number {
  return floorLog2(alphabet.length ** 2)
}

function describe(config: Config): FormatInfo {
  resolveAlphabet(config)
  return { ...fixedRatio(pairBitsOf(config), GROUP_CHARS), compile: () => compile(config) }
}

function compile(config: Config): CompiledCodec {
  const tables = buildTables(config, 'pairs', [GROUP_CHARS, pairBitsOf(config)])
  return compileFeeds(config, tables, fastPathFor(tables, encodePairs, decodePairs), PairEncoder, PairDecoder)
}

class PairEncoder extends EncoderFeed<Config> {
  readonly #tables: CodecTables
  readonly #pairBits = pairBitsOf(this.config)
  #queue = 0
  #queued = 0

  constructor(config: Config, tables: CodecTables, kernel: Kernel<Uint8Array>) {
    super(config, { onUnit: (byte) => this.onByte(byte), kernel: (cursor) => this.#queued === 0 && kernel(cursor) })
    this.#tables = tables
  }

  protected onByte(byte: number): void {
    this.#queue = (this.#queue << 8) | byte
    this.#queued += 8
    if (this.#queued < this.#pairBits) return
    this.#queued -= this.#pairBits
    this.#putPair(this.#queue >> this.#queued)
    this.#queue &= (1 << this.#queued) - 1
  }

  protected onEnd(): void {
    const loneBits = this.#tables.bits
    if (this.#queued > loneBits) this.#putPair(this.#queue << (this.#pairBits - this.#queued))
    else if (this.#queued > 0) this.emit(this.#tables.digits[this.#queue << (loneBits - this.#queued)])
    this.#queue = this.#queued = 0
  }

  #putPair(pair: number): void {
    const { digits, radix } = this.#tables
    this.emit(digits[Math.floor(pair / radix)])
    this.emit(digits[pair % radix])
  }
}

class PairDecoder extends DecoderFeed<Config> {
  readonly #tables: CodecTables
  readonly #pairBits = pairBitsOf(this.config)
  #queue = 0
  #queued = 0
  /** The first digit of a pair, or -1. */
  #first = -1

  constructor(config: Config, tables: CodecTables, kernel: Kernel) {
    super(config, {
      onUnit: (code) => this.onChar(code),
      kernel: (cursor) => this.#queued === 0 && this.#first < 0 && kernel(cursor),
    })
    this.#tables = tables
  }

  protected onChar(code: number): void {
    const value = digitValue(this.#tables.values, code)
    if (value < 0) this.fail('INVALID_CHARACTER')
    if (this.#first < 0) this.#first = value
    else this.#take(this.#first * this.#tables.radix + value, this.#pairBits)
  }

  protected onEnd(): void {
    const loneBits = this.#tables.bits
    const isLone = this.#first >= 0
    // A lone digit has to complete a byte, and a last pair has to hold more than a lone digit could.
    if (isLone ? this.#queued + loneBits < 8 : this.#queued > loneBits) this.fail('INVALID_LENGTH')
    if (isLone) this.#take(this.#first, loneBits)
    if (this.#queue !== 0 && this.config.checkTrailingBits) this.fail('TRAILING_BITS')
    this.#queue = this.#queued = 0
  }

  #take(value: number, bits: number): void {
    if (value >= 1 << bits) this.fail('INVALID_VALUE')
    this.#first = -1
    this.#queue = (this.#queue << bits) | value
    for (this.#queued += bits; this.#queued >= 8; this.#queued -= 8)
      this.emit((this.#queue >> (this.#queued - 8)) & 0xff)
    this.#queue &= (1 << this.#queued) - 1
  }
}

export function bitPairs(name: string, alphabet: string): Codec<TailOptions> {
  return builtIn(describe, alphabetFormat<TailOptions>(name, name, [2, 2], { alphabet, checkTrailingBits: true }))
}
