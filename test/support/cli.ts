import { spawnSync } from 'node:child_process'
import { parseArguments } from '../../src/cli/arguments.ts'
import { jobFor } from '../../src/cli/convert.ts'
import { isMalformed } from '../../src/core/errors.ts'
import { installServerBackend } from '../../src/node/backends/install.ts'

installServerBackend()

/** Runs the built bin. */
export function runBin(args, input = '') {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['dist/cli.cjs', ...args], {
    input,
    maxBuffer: 1 << 28,
  })
  return { status, hex: stdout.toString('hex'), stderr: String(stderr) }
}

/**
 * What the bin makes of `input` if its reads are as long as `nextSize` says: `{ hex, warnings }` or `{ error }`. It runs in
 * this process, since nothing outside can choose where a pipe cuts.
 */
export function convertInChunks(args, input, nextSize = () => 1 << 20) {
  const job = jobFor(parseArguments(args))
  const bytes = Buffer.from(input)
  const target = new Uint8Array(50_000)
  let hex = ''
  try {
    for (let at = 0, isLast = false; !isLast; ) {
      const chunk = new Uint8Array(bytes.subarray(at, at + nextSize()))
      at += chunk.length
      isLast = chunk.length === 0
      for (const count of job.stage(chunk, isLast, () => target))
        hex += Buffer.from(target.buffer, 0, count).toString('hex')
      // The bin reads into the same memory again.
      chunk.fill(0)
    }
  } catch (error) {
    if (!isMalformed(error)) throw error
    return { error: job.explain(error.details) }
  }
  return { hex, warnings: [...job.warnings] }
}
