// basE91: 13 or 14 bits to a pair, least significant bit and low digit first.
import { DecoderFeed, EncoderFeed } from '../../core/feed.js'
import { type CodecTables, digitValue } from '../../core/pump/codec-tables.js'
import type { CompiledCodec, FormatInfo } from '../../core/pump/format-info.js'
import type { Kernel } from '../../core/pump/kernel.js'
import { decodeBase91, encodeBase91, newBitBuffer, pairWidth } from '../../kernels/base91.js'
import { fastPathFor } from '../../kernels/fast-paths.js'
import { alphabetFormat, buildTables, resolveAlphabet, type TailOptions } from './alphabet.js'
import { builtIn, type Codec, type ConfigOf, compileFeeds } from './built-in.js'

type Config = ConfigOf<TailOptions>

function describe(config: Config): FormatInfo {
  resolveAlphabet(config)
  return {
    // Seven bits that are left over may need a pair, and 13 to a pair is the worst case.
    encodedSize: (byteCount) => Math.ceil((byteCount * 16) / 13),
    minEncodedSize: (byteCount) => Math.floor((byteCount * 16) / 14),
    decodedSize: (charCount) => Math.floor((charCount * 7) / 8),
    compile: () => compile(config),
  }
}

function compile(config: Config): CompiledCodec {
  // It has no groups, but a byte never gives more than one pair.
  const tables = buildTables(config, 'basE91', [2, 1], { isStateful: true })
  return compileFeeds(config, tables, fastPathFor(tables, encodeBase91, decodeBase91), Base91Encoder, Base91Decoder)
}

/** Whether the encoder writes a tail of `count` bits as one digit. */
function isLoneTail(bits: number, count: number): boolean {
  return count <= 7 && bits <= 90
}

class Base91Encoder extends EncoderFeed<Config> {
  readonly #queue = newBitBuffer()
  readonly #tables: CodecTables

  constructor(config: Config, tables: CodecTables, kernel: Kernel<Uint8Array>) {
    super(config, { onUnit: (byte) => this.onByte(byte), kernel: (cursor) => kernel(cursor, this.#queue) })
    this.#tables = tables
  }

  protected onByte(byte: number): void {
    const queue = this.#queue
    queue.bits |= byte << queue.count
    queue.count += 8
    if (queue.count < 14) return
    const width = pairWidth(queue.bits)
    this.#putPair(queue.bits & ((1 << width) - 1))
    queue.bits >>= width
    queue.count -= width
  }

  protected onEnd(): void {
    const queue = this.#queue
    if (!isLoneTail(queue.bits, queue.count)) this.#putPair(queue.bits)
    else if (queue.count > 0) this.emit(this.#tables.digits[queue.bits])
    queue.bits = queue.count = 0
  }

  #putPair(pair: number): void {
    this.emit(this.#tables.digits[pair % 91])
    this.emit(this.#tables.digits[Math.floor(pair / 91)])
  }
}

class Base91Decoder extends DecoderFeed<Config> {
  readonly #queue = newBitBuffer()
  readonly #tables: CodecTables
  /** The first digit of a pair, or -1. */
  #first = -1

  constructor(config: Config, tables: CodecTables, kernel: Kernel) {
    super(config, {
      onUnit: (code) => this.onChar(code),
      kernel: (cursor) => this.#first < 0 && kernel(cursor, this.#queue),
    })
    this.#tables = tables
  }

  protected onChar(code: number): void {
    const value = digitValue(this.#tables.values, code)
    if (value < 0) this.fail('INVALID_CHARACTER')
    if (this.#first < 0) {
      this.#first = value
      return
    }
    this.#queue.lastPair = this.#first + value * 91
    this.#take(this.#queue.lastPair, pairWidth(this.#queue.lastPair))
  }

  protected onEnd(): void {
    const queue = this.#queue
    const isLone = this.#first >= 0
    if (isLone && queue.count === 0) this.fail('INVALID_LENGTH')
    if (isLone) this.#take(this.#first, 8 - queue.count)
    const isNeedlessPair = !isLone && isLoneTail(queue.lastPair, pairWidth(queue.lastPair) - queue.count)
    if ((queue.bits !== 0 || isNeedlessPair) && this.config.checkTrailingBits) this.fail('TRAILING_BITS')
    queue.bits = queue.count = queue.lastPair = 0
  }

  #take(value: number, width: number): void {
    const queue = this.#queue
    this.#first = -1
    queue.bits |= value << queue.count
    for (queue.count += width; queue.count >= 8; queue.count -= 8) {
      this.emit(queue.bits & 0xff)
      queue.bits >>= 8
    }
  }
}

export function basE91(name: string, punctuation: string): Codec<TailOptions> {
  const alphabet = `ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789${punctuation}`
  const format = alphabetFormat<TailOptions>(name, 'basE91', [2, 2], { alphabet, checkTrailingBits: false })
  return builtIn(describe, format)
}
