import { directionsOf } from '../core/codec.js'
import { type ErrorDetails, formatMessage, isMalformed } from '../core/errors.js'
import { Descriptor } from '../node/descriptor.js'
import { type Conversion, convertFile } from '../node/files.js'
import { SameFileError } from '../node/identity.js'
import { pumpStage } from '../node/transfer.js'
import type { Arguments } from './arguments.js'
import { codecFor } from './codec.js'
import { Decoders } from './decoding/decoders.js'
import { SavedText } from './decoding/saved-text.js'
import { convertIntoFile } from './output-file.js'
import { progressLine } from './progress.js'
import { report, STANDARD_INPUT, STANDARD_OUTPUT } from './report.js'
import { utf8Stage } from './utf8.js'

export interface Job extends Conversion {
  explain(fault: ErrorDetails): string
  /** Complete once the work is done. */
  warnings: Iterable<string>
}

export function jobFor(args: Arguments): Job {
  const codec = codecFor(args)
  const { encoding } = directionsOf(codec)
  const { lineBreakInterval, lineSeparator } = codec.config
  const isEncoding = args.action === 'encode'
  if (isEncoding || encoding.isNonAscii) {
    return {
      codec,
      isEncoding,
      stage: encoding.isNonAscii ? utf8Stage(codec, isEncoding) : pumpStage(encoding.open()),
      ending: isEncoding && lineBreakInterval > 0 ? lineSeparator : undefined,
      explain: (fault) => formatMessage(fault, `position ${fault.position}`),
      warnings: [],
    }
  }
  const decoders = new Decoders(codec, args)
  const saved = new SavedText(decoders)
  return {
    codec: decoders.codecForThreads(),
    isEncoding,
    stage: (chunk, isLast, room) => saved.stage(chunk, isLast, room),
    explain: (fault) => saved.explain(fault),
    warnings: decoders.warnings,
  }
}

async function run(job: Job, { input, output, threads }: Arguments): Promise<void> {
  const stdin = await Descriptor.of(STANDARD_INPUT)
  const stdout = await Descriptor.of(STANDARD_OUTPUT)
  // A signal is heard only while the program does not block, and only a new file needs to hear it.
  const mayBlock = input === undefined && output === undefined && !stdin.stats().isFile()
  stdin.mayBlock = mayBlock
  stdout.mayBlock = mayBlock
  const line = await progressLine(input === undefined, output === undefined)
  const from = input ?? stdin
  const options = { threads, onProgress: line?.update.bind(line) }
  try {
    if (output === undefined) await convertFile(from, stdout, job, options)
    else await convertIntoFile(from, output, job, options, () => line?.clear())
  } finally {
    line?.clear()
  }
}

export async function convert(args: Arguments): Promise<void> {
  const job = jobFor(args)
  const inputName = args.input ?? 'standard input'
  try {
    await run(job, args)
  } catch (error) {
    if (isMalformed(error)) throw new Error(`${inputName}: ${job.explain(error.details)}`)
    if (error instanceof SameFileError && args.output === undefined) {
      throw new Error(`${error.message}: use -o to replace a file`)
    }
    throw error
  }
  for (const warning of job.warnings) await report(`${inputName}: warning: ${warning}`)
}
