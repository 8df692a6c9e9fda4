#!/usr/bin/env node
import { version } from '../../package.json'
import { installServerBackend } from '../node/backends/install.js'
import { Descriptor } from '../node/descriptor.js'
import { NAMED_CODECS } from '../node/named-codecs.js'
import { type Arguments, parseArguments, UsageError } from './arguments.js'
import { convert } from './convert.js'
import { HELP } from './help.js'

async function main(argv: string[]): Promise<number> {
  try {
    const args = parseArguments(argv)
    const info = infoFor(args)
    if (info) await print(1, info)
    else await convert(args)
    return 0
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    // The reader has all it wants, as with `| head`.
    if (code === 'EPIPE') return 0
    const isUsage = error instanceof UsageError || code?.startsWith('ERR_PARSE_ARGS')
    const advice = isUsage ? "\nTry 'basefeed --help'." : ''
    await print(2, `basefeed: ${message.replace(/\. To specify a positional.*/, '')}${advice}\n`).catch(() => {})
    return isUsage ? 2 : 1
  }
}

function infoFor({ action }: Arguments): string | undefined {
  if (action === 'help') return HELP
  if (action === 'version') return `basefeed ${version}\n`
  return action === 'list' ? NAMED_CODECS.map(({ name }) => `${name}\n`).join('') : undefined
}

function print(fd: number, text: string): Promise<void> {
  return new Descriptor(fd).writer()(new TextEncoder().encode(text))
}

installServerBackend()
main(process.argv.slice(2)).then((status) => {
  process.exitCode = status
})
