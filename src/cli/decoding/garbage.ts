// What -i drops, and the warnings where that is probably a mistake.
import { MAX_ASCII, MAX_CODE_UNIT } from '../../core/basics/characters.js'
import { tryOrUndefined } from '../../core/basics/feature-detection.js'
import { directionsOf, type EncoderDecoder } from '../../core/codec.js'
import { isForeignCharacter } from '../../core/pump/direction.js'
import {
  type CharacterSink,
  type FilterHost,
  InputFilter,
  SEE_EVERYTHING,
  SEE_SLOW_PATH,
} from '../../core/pump/input-filter.js'

export type Warnings = Set<string>

const ESCAPE_STARTS = '%&\\'
const FRAGMENT_START = '#'
const ESCAPE = /^(%[\dA-Fa-f]{2}|&(#|[a-z]{2,6};)|\\[unrt/])/
const LONGEST_ESCAPE = '&equals;'.length

const ESCAPE_WARNING = '-i dropped the start of an escape, so the result is probably wrong: undo the escapes first'

export interface Garbage {
  /** It skips all garbage but what is watched, so that its kernels stop there. */
  codec: EncoderDecoder
  /** The garbage that a watcher has to see, with the warning that it gets at once, if any. */
  watched: Map<number, string | undefined>
}

/** A codec made from the public classes shows its digits only by refusing to skip them. */
function isReserved(codec: EncoderDecoder, char: string): boolean {
  return !tryOrUndefined(() => codec.with({ ignore: char }))
}

export function garbageOf(codec: EncoderDecoder): Garbage {
  const { decoding } = directionsOf(codec)
  const isForeign = (char: string): boolean =>
    decoding.info ? isForeignCharacter(decoding, char.charCodeAt(0)) : !isReserved(codec, char)
  const foldsWithoutFlag = codec.config.format.id === 'Base32'
  const watched: Garbage['watched'] = new Map()
  let ignore = ''
  for (let code = 0; code <= MAX_ASCII; code++) {
    const char = String.fromCharCode(code)
    if (!isForeign(char)) continue
    if (foldsWithoutFlag && !isForeign(char.toUpperCase())) watched.set(code, caseWarning('lower'))
    else if (foldsWithoutFlag && !isForeign(char.toLowerCase())) watched.set(code, caseWarning('upper'))
    else if (ESCAPE_STARTS.includes(char) || char === FRAGMENT_START) watched.set(code, undefined)
    else ignore += char
  }
  for (let code = MAX_ASCII + 1; code <= MAX_CODE_UNIT; code++) ignore += String.fromCharCode(code)
  return { codec: codec.with({ ignore }), watched }
}

function caseWarning(which: string): string {
  return `-i dropped ${which} case that is read as digits without it, so the result is probably wrong`
}

/** Drops the garbage that is watched. */
export class GarbageWatcher extends InputFilter {
  readonly #watched: Garbage['watched']
  readonly #warnings: Warnings
  /** The text since a dropped character, while that may still become an escape. */
  #escape = ''

  constructor(next: CharacterSink, pump: FilterHost, { watched }: Garbage, warnings: Warnings) {
    super(next, pump)
    this.#watched = watched
    this.#warnings = warnings
  }

  override get mode(): number {
    return this.#escape === '' ? Math.max(SEE_SLOW_PATH, this.next.mode) : SEE_EVERYTHING
  }

  override write(code: number, position: number): void {
    if (this.#escape !== '') this.#addToEscape(code)
    if (this.#watched.has(code)) this.#drop(code)
    else this.next.write(code, position)
  }

  #drop(code: number): void {
    const warning = this.#watched.get(code)
    const char = String.fromCharCode(code)
    if (warning) this.#warnings.add(warning)
    else if (ESCAPE_STARTS.includes(char) && !this.#warnings.has(ESCAPE_WARNING)) this.#escape = char
  }

  #addToEscape(code: number): void {
    const text = this.#escape + String.fromCharCode(code)
    const isEscape = ESCAPE.test(text)
    if (isEscape) this.#warnings.add(ESCAPE_WARNING)
    this.#escape = isEscape || text.length === LONGEST_ESCAPE ? '' : text
  }
}
