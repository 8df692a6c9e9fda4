import { directionsOf } from '../core/codec.js'
import { isMalformed } from '../core/errors.js'
import { Descriptor } from '../node/descriptor.js'
import { convertFile } from '../node/files.js'
import { OwnOutputError } from '../node/identity.js'
import { plainStage, type Stage } from '../node/transfer.js'
import type { Arguments } from './arguments.js'
import { codecFor } from './codec.js'
import { progressLine } from './progress.js'
import { SavedText } from './saved-text.js'
import { utf8Stage } from './utf8.js'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

export async function convert(args: Arguments): Promise<void> {
  const codec = codecFor(args)
  const { encoding } = directionsOf(codec)
  const { lineBreakInterval, lineSeparator } = codec.config
  const isEncoding = args.action === 'encode'
  const ending = isEncoding && lineBreakInterval ? lineSeparator : undefined
  let saved: SavedText | undefined
  let stage: Stage
  if (encoding.isWide) stage = utf8Stage(codec, isEncoding)
  else if (isEncoding) stage = plainStage(encoding.open())
  else {
    saved = new SavedText(codec, args.isStrict)
    stage = saved.stage.bind(saved)
  }

  const [stdin, stdout] = [new Descriptor(0), new Descriptor(1)]
  // A signal is heard only while the program does not block, and only a new file needs to hear it.
  const isFilter = args.input === undefined && args.output === undefined
  stdin.mayBlock = stdout.mayBlock = isFilter && !(await stdin.stats()).isFile()
  const line = await progressLine(args.input === undefined, args.output === undefined)
  const interruption = new AbortController()
  const interrupt = (name: string): void => interruption.abort(name)
  const signal = args.output === undefined ? undefined : interruption.signal
  if (signal) for (const name of SIGNALS) process.once(name, interrupt)
  try {
    const options = { signal, threads: args.threads, onProgress: line?.update.bind(line) }
    await convertFile(args.input ?? stdin, args.output ?? stdout, { codec, isEncoding, stage, ending }, options)
  } catch (error) {
    if (error instanceof OwnOutputError && args.output === undefined) error.message += ': use -o to replace a file'
    if (isMalformed(error))
      throw new Error(`${args.input ?? 'standard input'}: ${saved?.explain(error.parts) ?? error.message}`)
    throw error
  } finally {
    line?.clear()
    for (const name of SIGNALS) process.off(name, interrupt)
    if (signal?.aborted) process.kill(process.pid, signal.reason)
  }
}
