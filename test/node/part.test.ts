import { closeSync, openSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { convertPart } from '../../src/node/part.ts'
import { newFolder } from '../support/folder.ts'

/** Decodes the text as a part that is not the last. */
function decodeInnerPart(text) {
  const { path } = newFolder({ in: text })
  const [sourceFd, destinationFd] = [openSync(path('in'), 'r'), openSync(path('out'), 'w')]
  onTestFinished(() => [sourceFd, destinationFd].forEach(closeSync))
  const ranges = { sourceFd, readOffset: 0, length: text.length, destinationFd, writeOffset: 0, expectedOutputSize: 3 }
  const part = { codecName: 'Base64.Default', options: {}, isEncoding: false, ...ranges }
  return convertPart(part, { signal: new AbortController().signal, onProgress() {} })
}

test('a part other than the last must end on a group boundary', async () => {
  expect(await decodeInnerPart('a2l3\n')).toEqual({ bytesRead: 5, bytesWritten: 3 })
  await expect(decodeInnerPart('a2l3aQ')).rejects.toThrow('in the middle of a group')
})
