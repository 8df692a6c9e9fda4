import fs from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { Descriptor } from '../../src/node/descriptor.ts'
import { transfer } from '../../src/node/transfer.ts'
import { newFolder } from '../support/folder.ts'

test('the next read of a file is in progress while a chunk is converted', async () => {
  const folder = newFolder({ in: Buffer.alloc(3 << 20) })
  const file = await Descriptor.open(folder.path('in'), 'r')
  const read = vi.spyOn(fs, 'read')
  onTestFinished(() => read.mockRestore())
  const readsStarted = []
  const stage = () => {
    readsStarted.push(read.mock.calls.length)
    return []
  }
  await transfer({ read: file.reader(), write: file.writer(), stage, readsAhead: true, shouldWipe: true })
  await file.close()
  // The last chunk is empty, and no read follows it.
  const wasReadingAhead = readsStarted.slice(0, -1).map((reads, index) => reads > index + 1)
  expect(new Set(wasReadingAhead)).toEqual(new Set([true]))
})
