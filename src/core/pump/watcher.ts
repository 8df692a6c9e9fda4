// The one way to watch a text for what stands around the data, so that this never becomes data.
import type { MalformedCode } from '../errors.js'
import type { Settings } from '../options.js'
import type { Cursor } from './kernel.js'

// How much of the text a watcher has to see for now.
/** Only hyphens, with which every boundary line starts. */
export const IDLE = 0
/** Each character that no kernel takes. */
export const WATCHING = 1
/** Each character: it is in the middle of something. */
export const WAITING = 2

/** Where characters go: to a watcher, or behind the last of them to the format. */
export interface Reader {
  /** The highest that this reader or one behind it needs. */
  readonly attention: number
  see(code: number, position: number): void
  /** How far a kernel may go in the cursor's source, whose next character stands at `position`. */
  plainEnd(cursor: Readonly<Cursor>, position: number): number
  /** Sees the end of a message. After a final one it is as good as new. */
  end(isFinal: boolean, position: number): void
}

/** What a watcher knows of its pump. */
export interface Watched {
  readonly config: Settings
  readonly isReadingBytes: boolean
  fail(code: MalformedCode, cause: string, position: number, hint?: string): never
}

/** It passes characters on to the next reader, refuses them, drops them, or holds them and passes them on later. */
export abstract class Watcher implements Reader {
  declare protected readonly next: Reader
  declare protected readonly pump: Watched

  constructor(next: Reader, pump: Watched) {
    this.next = next
    this.pump = pump
  }

  abstract get attention(): number

  abstract see(code: number, position: number): void

  plainEnd(cursor: Readonly<Cursor>, position: number): number {
    return this.next.plainEnd(cursor, position)
  }

  end(isFinal: boolean, position: number): void {
    this.next.end(isFinal, position)
  }
}

/** Puts a new watcher in front of `next`. */
export type Watch = (next: Reader, pump: Watched) => Reader
