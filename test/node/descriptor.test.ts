import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { Descriptor } from '../../src/node/descriptor.ts'
import { newFolder } from '../support/folder.ts'

test.runIf(process.platform === 'linux')('a read from a non-blocking pipe is retried until there is data', async () => {
  const { path } = newFolder()
  execFileSync('mkfifo', [path('pipe')])
  const pipe = await Descriptor.of(fs.openSync(path('pipe'), fs.constants.O_RDWR | fs.constants.O_NONBLOCK))
  const read = vi.spyOn(fs, 'read')
  onTestFinished(() => read.mockRestore())
  const target = Buffer.alloc(4)
  const reading = pipe.reader()(target)
  await vi.waitFor(() => expect(read.mock.calls.length).toBeGreaterThan(1), 20_000)
  fs.writeSync(pipe.fd, 'kiwi')
  expect([await reading, String(target)]).toEqual([4, 'kiwi'])
  await pipe.close()
})
