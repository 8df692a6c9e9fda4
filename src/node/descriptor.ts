import { close, fstatSync, open, read, type Stats, write } from 'node:fs'
import { promisify } from 'node:util'

/** Fills some of `buffer` and gives the count, which is 0 at the end. */
export type Read = (buffer: Uint8Array) => Promise<number>

export type Write = (bytes: Uint8Array) => Promise<void>

/** An open file, pipe or device. Unlike a `FileHandle`, it can stand for standard input or be shared with a thread. */
export class Descriptor {
  readonly #pending = new Set<Promise<number>>()

  constructor(readonly fd: number) {}

  static async open(path: string, flags: string, mode?: number): Promise<Descriptor> {
    return new Descriptor(await promisify(open)(path, flags, mode))
  }

  stats(): Stats {
    return fstatSync(this.fd)
  }

  /** Reads on from where the descriptor stands, or else the range `start..end`. */
  reader(start: number | null = null, end = Number.POSITIVE_INFINITY): Read {
    let position = start
    return async (buffer) => {
      const count = await this.#move(read, buffer.subarray(0, end - (position ?? 0)), position)
      if (position !== null) position += count
      return count
    }
  }

  /** Writes on from where the descriptor stands, or else from `start`. */
  writer(start: number | null = null): Write {
    let position = start
    return async (bytes) => {
      for (let at = 0; at < bytes.length; ) {
        const count = await this.#move(write, bytes.subarray(at), position)
        at += count
        if (position !== null) position += count
      }
    }
  }

  /** Waits for what is in progress, which would otherwise land in whichever file gets this number next. */
  async close(): Promise<void> {
    while (this.#pending.size) await Promise.allSettled(this.#pending)
    await promisify(close)(this.fd)
  }

  #move(operation: typeof read | typeof write, bytes: Uint8Array, position: number | null): Promise<number> {
    const moved = new Promise<number>((resolve, reject) => {
      const attempt = (): void =>
        (operation as typeof read)(this.fd, bytes, 0, bytes.length, position, (error, count) => {
          // A pipe or a terminal that another program made non-blocking is simply not ready yet.
          if (error?.code === 'EAGAIN') return void setTimeout(attempt, 1)
          this.#pending.delete(moved)
          // EOF is how a pipe ends on Windows.
          if (error && !(error.code === 'EOF' && operation === read)) reject(error)
          else resolve(count ?? 0)
        })
      attempt()
    })
    this.#pending.add(moved)
    return moved
  }
}
