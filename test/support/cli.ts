import { spawnSync } from 'node:child_process'
import { parseArguments } from '../../src/cli/arguments.ts'
import { jobFor } from '../../src/cli/convert.ts'
import { isMalformed } from '../../src/core/errors.ts'
import { installServerBackend } from '../../src/node/backends/install.ts'

installServerBackend()

/** Runs the built CLI in a child process. */
export function runCli(args, input = '') {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['dist/cli.cjs', ...args], {
    input,
    maxBuffer: 1 << 28,
  })
  return { status, hex: stdout.toString('hex'), stderr: String(stderr) }
}

/**
 * Converts `input` as the CLI does, in reads whose sizes come from `nextSize`. Returns `{ hex, warnings }` or `{ error }`.
 * It runs in this process, because a test cannot control the size of another process's reads.
 */
export function convertInChunks(args, input, nextSize = () => 1 << 20) {
  const job = jobFor(parseArguments(args))
  const bytes = Buffer.from(input)
  const target = new Uint8Array(50_000)
  let hex = ''
  try {
    for (let offset = 0, isLast = false; !isLast; ) {
      const chunk = new Uint8Array(bytes.subarray(offset, offset + nextSize()))
      offset += chunk.length
      isLast = chunk.length === 0
      for (const count of job.stage(chunk, isLast, () => target))
        hex += Buffer.from(target.buffer, 0, count).toString('hex')
      // The CLI reuses its input buffers, so no stage may keep a reference to one.
      chunk.fill(0)
    }
  } catch (error) {
    if (!isMalformed(error)) throw error
    return { error: job.formatError(error.details) }
  }
  return { hex, warnings: [...job.warnings] }
}
