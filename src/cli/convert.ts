import { statSync } from 'node:fs'
import { isatty } from 'node:tty'
import { engineOf } from '../core/engine.js'
import { isMalformed } from '../core/errors.js'
import { Descriptor } from '../node/descriptor.js'
import { convertFile } from '../node/files.js'
import { plainStage, type Stage } from '../node/transfer.js'
import type { Arguments } from './arguments.js'
import { codecFor } from './codec.js'
import { ProgressLine } from './progress.js'
import { SavedText } from './saved-text.js'
import { utf8Stage } from './utf8.js'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

export async function convert(args: Arguments): Promise<void> {
  const codec = codecFor(args)
  const { encoding } = engineOf(codec)
  const { lineBreakInterval, lineSeparator } = codec.config
  const isEncoding = args.action === 'encode'
  const ending = isEncoding && lineBreakInterval ? lineSeparator : undefined
  let saved: SavedText | undefined
  let stage: Stage
  if (encoding.isWide) stage = utf8Stage(codec, isEncoding)
  else if (isEncoding) stage = plainStage(encoding.newPump())
  else {
    saved = new SavedText(codec, args.isStrict)
    stage = saved.stage.bind(saved)
  }

  const [stdin, stdout] = [new Descriptor(0), new Descriptor(1)]
  if (args.output === undefined) refuseOwnOutput(args.input ?? stdin, stdout)
  // It would get in the way of typing, or of output on the same terminal.
  const isTerminalFree = (args.input !== undefined || !isatty(0)) && (args.output !== undefined || !isatty(1))
  const line = isatty(2) && isTerminalFree ? new ProgressLine() : undefined
  const interruption = new AbortController()
  const interrupt = (name: string): void => interruption.abort(name)
  // Only a new file needs cleaning up after.
  const signal = args.output === undefined ? undefined : interruption.signal
  if (signal) for (const name of SIGNALS) process.once(name, interrupt)
  try {
    const options = { signal, threads: args.threads, onProgress: line?.update.bind(line) }
    await convertFile(args.input ?? stdin, args.output ?? stdout, { codec, isEncoding, stage, ending }, options)
  } catch (error) {
    if (isMalformed(error))
      error.message = `${args.input ?? 'standard input'}: ${saved?.explain(error) ?? error.message}`
    throw error
  } finally {
    line?.clear()
    for (const name of SIGNALS) process.off(name, interrupt)
    if (signal?.aborted) process.kill(process.pid, signal.reason)
  }
}

/** `basefeed file >> file` would read its own output until the disk is full. */
function refuseOwnOutput(input: string | Descriptor, output: Descriptor): void {
  const to = output.stats()
  if (!to.isFile()) return
  const from = typeof input === 'string' ? statSync(input) : input.stats()
  if (from.ino && from.ino === to.ino && from.dev === to.dev)
    throw new Error('the input is also the output: use -o to replace a file')
}
