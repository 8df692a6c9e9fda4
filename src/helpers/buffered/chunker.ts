import { type Bytes, checkCount, EMPTY_BYTES, type TextInput, type UnitArray } from '../../core/basics/input.js'
import { allocate, borrowScratch, copyBytes, releaseScratch } from '../../core/basics/scratch.js'
import { EncodingSizeException } from '../../core/errors.js'
import { type Direction, sizeCalculatorError } from '../../core/pump/direction.js'
import { MAX_CHUNK_SIZE, writeChunksInto } from '../../core/pump/driver.js'
import type { Pump } from '../../core/pump/pump.js'
import { checkTarget } from '../arguments.js'
import { type BufferedOptions, DEFAULT_BUFFER_SIZE } from './options.js'

const MAX_INT32 = 0x7fffffff

/** Copies `source[start..end)` to the start of `target`, and returns a view of the copy. */
function copyInto(target: Bytes, source: UnitArray, start: number, end: number): Bytes {
  target.set(source.subarray(start, end))
  return target.subarray(0, end - start)
}

/** Splits the output of one buffered call into chunks. There is at least one chunk, and all but the last are full. */
export class Chunker {
  /** The total length of the chunks so far. */
  total = 0
  readonly direction: Direction
  readonly options: BufferedOptions
  readonly #buffer: Bytes | undefined
  readonly #size: number
  /** An upper bound on the total output, or infinity if it is unknown. */
  #predicted = Number.POSITIVE_INFINITY
  #pump: Pump | undefined
  /**
   * Whether chunks are assembled directly in the caller's buffer. Output that has to wait for more input is kept in our
   * own memory instead, because another call may use the same buffer in the meantime.
   */
  readonly #writesInPlace: boolean
  /** The array in which the next chunk is assembled, and how many bytes it has so far. */
  #chunk: Bytes | undefined
  #filled = 0
  /** The whole output of a shortcut, if it takes several chunks. */
  #output: Bytes | undefined

  /** @param input The whole input, or `undefined` if it arrives asynchronously. */
  constructor(direction: Direction, options: BufferedOptions, input?: TextInput) {
    const buffer = options.buffer === undefined ? undefined : checkTarget('buffer', options.buffer, input ?? '')
    const maxSize = checkCount('maxBufSize', options.maxBufSize ?? buffer?.length ?? DEFAULT_BUFFER_SIZE)
    this.direction = direction
    this.options = options
    this.#buffer = buffer
    this.#writesInPlace = buffer !== undefined && input !== undefined
    this.#size = Math.min(maxSize, buffer?.length ?? maxSize)
    // The pump works with any size, so a codec with no limit on the output of one step is accepted.
    const maxEmit = Number.isFinite(direction.maxEmit) ? direction.maxEmit : 0
    if (this.#size <= maxEmit) {
      throw new RangeError(`${direction.name}: the buffer must be larger than ${maxEmit} bytes, got ${this.#size}`)
    }
  }

  setPredictedSize(predicted: number): void {
    this.#predicted = predicted
    if (this.options.throwOnOverflow && predicted > MAX_INT32) {
      throw new EncodingSizeException(`${this.direction.name}: the predicted size of ${predicted} exceeds 2^31 - 1`)
    }
  }

  /** Returns the chunks of a whole message. */
  convertMessage(input: TextInput): Iterable<Bytes> {
    const mayUseShortcut = this.#buffer !== undefined || input.length <= this.#size
    const chunks = mayUseShortcut && this.direction.tryWithResult(input, this.#toChunks)
    if (chunks) return chunks
    this.setPredictedSize(this.direction.maxOutputSize(input))
    return this.convertPart(input, true)
  }

  readonly #toChunks = (units: UnitArray, count: number): Iterable<Bytes> | false => {
    const buffer = this.#buffer
    if (!buffer && count > this.#size) return false
    this.total = count
    if (!buffer) return [copyBytes(units, count)]
    if (count <= this.#size) return [copyInto(buffer, units, 0, count)]
    // The shortcut's memory is only valid during this call.
    this.#output = borrowScratch(count)
    return this.#split(copyInto(this.#output, units, 0, count), buffer)
  };

  *#split(output: Bytes, buffer: Bytes): Generator<Bytes, void> {
    for (let start = 0; start < output.length; start += this.#size) {
      yield copyInto(buffer, output, start, Math.min(output.length, start + this.#size))
    }
  }

  /** Converts the next part of a message, and yields the chunks that it completes. */
  *convertPart(input: TextInput, isLast: boolean): Generator<Bytes, void> {
    if (this.#buffer) checkTarget('buffer', this.#buffer, input)
    this.#pump ??= this.direction.open({ offset: this.options.offset })
    for (const count of writeChunksInto(this.#pump, input, isLast, () => this.#freeSpace())) {
      this.#filled += count
      if (this.#filled === this.#chunk?.length) yield this.#takeChunk()
    }
    if (!isLast) return
    this.direction.recycle(this.#pump)
    this.#pump = undefined
    if (this.#filled > 0 || this.total === 0) yield this.#takeChunk()
  }

  close(): void {
    this.#pump?.abort()
    if (this.#output) releaseScratch(this.#output, this.direction.shouldWipe ? this.total : 0)
    if (!this.direction.shouldWipe) return
    if (!this.#writesInPlace) this.#chunk?.fill(0)
    // If the sink has transferred the buffer, its length is 0 and `fill` would throw.
    if (this.#buffer?.length) this.#buffer.fill(0)
  }

  #freeSpace(): Bytes {
    this.#chunk ??= this.#writesInPlace ? this.#buffer?.subarray(0, this.#size) : undefined
    this.#chunk ??= allocate(this.#allocationSize(), true)
    return this.#filled === 0 ? this.#chunk : this.#chunk.subarray(this.#filled)
  }

  /** Limits the allocation to the expected output, since `maxBufSize` may be huge. */
  #allocationSize(): number {
    if (this.#buffer) return this.#size
    const needed = Number.isFinite(this.#predicted) ? this.#predicted - this.total : MAX_CHUNK_SIZE
    return Math.min(this.#size, Math.max(1, needed))
  }

  #takeChunk(): Bytes {
    const chunk = this.#chunk ?? EMPTY_BYTES
    const count = this.#filled
    this.#filled = 0
    this.total += count
    if (this.total > this.#predicted) throw sizeCalculatorError(this.direction)
    if (this.#buffer) {
      if (!this.#writesInPlace) this.#buffer.set(chunk.subarray(0, count))
      return this.#buffer.subarray(0, count)
    }
    if (count < chunk.length) return copyBytes(chunk, count)
    this.#chunk = undefined
    return chunk
  }
}
