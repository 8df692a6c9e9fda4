#!/usr/bin/env node
import { VERSION } from '../core/basics/version.js'
import { installServerBackend } from '../node/backends/install.js'
import { NAMED_CODECS } from '../node/named-codecs.js'
import { type Arguments, parseArguments } from './arguments.js'
import { convert } from './convert.js'
import { UsageError } from './flags.js'
import { HELP } from './help.js'
import { print, report, STANDARD_OUTPUT } from './report.js'

const SUCCESS = 0
const FAILURE = 1
const USAGE_ERROR = 2

async function main(argv: string[]): Promise<number> {
  try {
    const args = parseArguments(argv)
    const info = infoFor(args)
    if (info) await print(STANDARD_OUTPUT, info)
    else await convert(args)
    return SUCCESS
  } catch (error) {
    if (error instanceof UsageError) {
      await report(error.message, "Try 'basefeed --help'.")
      return USAGE_ERROR
    }
    const { code, message }: NodeJS.ErrnoException = Object(error)
    // The reader closed the pipe because it needs no more output, as `head` does.
    if (code === 'EPIPE') return SUCCESS
    await report(message ?? String(error))
    return FAILURE
  }
}

/** The text to print, if the action is not a conversion. */
function infoFor({ action }: Arguments): string | undefined {
  if (action === 'help') return HELP
  if (action === 'version') return `basefeed ${VERSION}\n`
  return action === 'list' ? NAMED_CODECS.map(({ name }) => `${name}\n`).join('') : undefined
}

installServerBackend()
main(process.argv.slice(2)).then((status) => {
  process.exitCode = status
})
