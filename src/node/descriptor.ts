import type { BigIntStats } from 'node:fs'
import { promisify } from 'node:util'
import { type FileSystem, loadFileSystem } from './builtins.js'

/** Fills some of `buffer` and gives the count, which is 0 at the end. */
export type Read = (buffer: Uint8Array) => Promise<number>

export type Write = (bytes: Uint8Array) => Promise<void>

/** An open file, pipe or device. Unlike a `FileHandle`, it can stand for standard input or be shared with a thread. */
export class Descriptor {
  /** Loaded beforehand, so that a read or a write starts at once and runs while the caller converts. */
  readonly #fs: FileSystem
  readonly #pending = new Set<Promise<number>>()
  #isClosing = false

  /** A pipe gives 64 KiB at a time, too little to pay for a trip to the thread pool. A program of its own may block. */
  mayBlock = false

  private constructor(
    fs: FileSystem,
    readonly fd: number,
  ) {
    this.#fs = fs
  }

  static async of(fd: number): Promise<Descriptor> {
    return new Descriptor(await loadFileSystem(), fd)
  }

  static async open(path: string, flags: string): Promise<Descriptor> {
    const fs = await loadFileSystem()
    return new Descriptor(fs, await promisify(fs.open)(path, flags))
  }

  /** In BigInts, since a file's number may not fit a double. */
  stats(): BigIntStats {
    return this.#fs.fstatSync(this.fd, { bigint: true })
  }

  truncate(): void {
    this.#fs.ftruncateSync(this.fd)
  }

  /** Reads on from where the descriptor stands, or else the range `start..end`. */
  reader(start: number | null = null, end = Number.POSITIVE_INFINITY): Read {
    let position = start
    return async (buffer) => {
      const count = await this.#move('read', buffer.subarray(0, end - (position ?? 0)), position)
      if (position !== null) position += count
      return count
    }
  }

  /** Writes on from where the descriptor stands, or else from `start`. */
  writer(start: number | null = null): Write {
    let position = start
    return async (bytes) => {
      for (let at = 0; at < bytes.length; ) {
        const count = await this.#move('write', bytes.subarray(at), position)
        at += count
        if (position !== null) position += count
      }
    }
  }

  /** Waits for what is in progress, which would otherwise land in whichever file gets this number next. */
  async close(): Promise<void> {
    this.#isClosing = true
    await Promise.allSettled(this.#pending)
    await promisify(this.#fs.close)(this.fd)
  }

  async #move(way: 'read' | 'write', bytes: Uint8Array, position: number | null): Promise<number> {
    const fs = this.#fs
    for (;;) {
      if (this.#isClosing) throw new Error('The file is closed')
      try {
        if (!this.mayBlock) return await this.#inThreadPool(way, bytes, position)
        if (way === 'read') return fs.readSync(this.fd, bytes, 0, bytes.length, position)
        return fs.writeSync(this.fd, bytes, 0, bytes.length, position)
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException
        // This is how a pipe ends on Windows.
        if (code === 'EOF' && way === 'read') return 0
        // A pipe or a terminal that another program made non-blocking is simply not ready yet.
        if (code !== 'EAGAIN') throw error
        await new Promise((resolve) => setTimeout(resolve, 1))
      }
    }
  }

  #inThreadPool(way: 'read' | 'write', bytes: Uint8Array, position: number | null): Promise<number> {
    const moved = new Promise<number>((resolve, reject) => {
      const done = (error: Error | null, count: number): void => {
        this.#pending.delete(moved)
        if (error) reject(error)
        else resolve(count)
      }
      if (way === 'read') this.#fs.read(this.fd, bytes, 0, bytes.length, position, done)
      else this.#fs.write(this.fd, bytes, 0, bytes.length, position, done)
    })
    this.#pending.add(moved)
    return moved
  }
}
