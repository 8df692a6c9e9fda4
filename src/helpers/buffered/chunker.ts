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

/**
 * Splits the output of one buffered call, such as `encodeBuffered`, into output chunks. There is at least one output
 * chunk, and all but the last are full. The conversion is done by a pump, which moves input through the codec.
 */
export class Chunker {
  /** The total length of the output chunks so far. */
  total = 0
  readonly direction: Direction
  readonly options: BufferedOptions
  readonly #buffer: Bytes | undefined
  readonly #maxChunkSize: number
  /** An upper bound on the total output, or infinity if it is unknown. */
  #predictedSize = Infinity
  #pump: Pump | undefined
  /**
   * Whether output chunks are assembled directly in the caller's buffer. If the input is a stream, they are assembled
   * in our own memory and copied when complete, because another call may use the same buffer while this one awaits
   * input.
   */
  readonly #writesInPlace: boolean
  /** The array in which the next output chunk is assembled, and how many bytes it has so far. */
  #outputChunk: Bytes | undefined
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
    this.#maxChunkSize = Math.min(maxSize, buffer?.length ?? maxSize)
    // Reject a size that does not exceed the output of one conversion step, because the released API does. The pump
    // itself works with any size, so if a codec has no limit on that output, only a size of 0 is rejected.
    const maxEmit = Number.isFinite(direction.maxEmit) ? direction.maxEmit : 0
    if (this.#maxChunkSize <= maxEmit) {
      throw new RangeError(
        `${direction.name}: the buffer must be larger than ${maxEmit} bytes, got ${this.#maxChunkSize}`,
      )
    }
  }

  setPredictedSize(predicted: number): void {
    this.#predictedSize = predicted
    if (this.options.throwOnOverflow && predicted > MAX_INT32) {
      throw new EncodingSizeException(
        `${this.direction.name}: the predicted output size of ${predicted} bytes exceeds 2^31 - 1`,
      )
    }
  }

  /** Returns the output chunks of a whole message. */
  convertMessage(input: TextInput): Iterable<Bytes> {
    const mayUseShortcut = this.#buffer !== undefined || input.length <= this.#maxChunkSize
    const chunks = mayUseShortcut && this.direction.tryShortcutsWithResult(input, this.#toChunks)
    if (chunks) return chunks
    this.setPredictedSize(this.direction.maxOutputSize(input))
    return this.convertPart(input, true)
  }

  readonly #toChunks = (units: UnitArray, count: number): Iterable<Bytes> | false => {
    const buffer = this.#buffer
    if (!buffer && count > this.#maxChunkSize) return false
    this.total = count
    if (!buffer) return [copyBytes(units, count)]
    if (count <= this.#maxChunkSize) return [copyInto(buffer, units, 0, count)]
    // The shortcut's memory is only valid during this call.
    this.#output = borrowScratch(count)
    return this.#split(copyInto(this.#output, units, 0, count), buffer)
  };

  *#split(output: Bytes, buffer: Bytes): Generator<Bytes, void> {
    for (let start = 0; start < output.length; start += this.#maxChunkSize) {
      yield copyInto(buffer, output, start, Math.min(output.length, start + this.#maxChunkSize))
    }
  }

  /** Converts the next input chunk of a message, and yields the output chunks that it completes. */
  *convertPart(input: TextInput, isLast: boolean): Generator<Bytes, void> {
    if (this.#buffer) checkTarget('buffer', this.#buffer, input)
    this.#pump ??= this.direction.open({ errorOffset: this.options.offset })
    for (const count of writeChunksInto(this.#pump, input, isLast, () => this.#freeSpace())) {
      this.#filled += count
      if (this.#filled === this.#outputChunk?.length) yield this.#takeChunk()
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
    if (!this.#writesInPlace) this.#outputChunk?.fill(0)
    // If the sink has transferred the buffer, its length is 0 and `fill` would throw.
    if (this.#buffer?.length) this.#buffer.fill(0)
  }

  #freeSpace(): Bytes {
    this.#outputChunk ??= this.#writesInPlace ? this.#buffer?.subarray(0, this.#maxChunkSize) : undefined
    this.#outputChunk ??= allocate(this.#allocationSize(), true)
    return this.#filled === 0 ? this.#outputChunk : this.#outputChunk.subarray(this.#filled)
  }

  /** Limits the allocation to the expected output, since `maxBufSize` may be huge. */
  #allocationSize(): number {
    if (this.#buffer) return this.#maxChunkSize
    const needed = Number.isFinite(this.#predictedSize) ? this.#predictedSize - this.total : MAX_CHUNK_SIZE
    return Math.min(this.#maxChunkSize, Math.max(1, needed))
  }

  #takeChunk(): Bytes {
    const chunk = this.#outputChunk ?? EMPTY_BYTES
    const count = this.#filled
    this.#filled = 0
    this.total += count
    if (this.total > this.#predictedSize) throw sizeCalculatorError(this.direction)
    if (this.#buffer) {
      if (!this.#writesInPlace) this.#buffer.set(chunk.subarray(0, count))
      return this.#buffer.subarray(0, count)
    }
    if (count < chunk.length) return copyBytes(chunk, count)
    this.#outputChunk = undefined
    return chunk
  }
}
