import { closeSync, openSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { convertPart } from '../../src/node/part.ts'
import { newFolder } from '../support/folder.ts'

/** Decodes the text as a part that another one follows. */
function decodeInnerPart(text) {
  const { path } = newFolder({ in: text })
  const [sourceFd, destinationFd] = [openSync(path('in'), 'r'), openSync(path('out'), 'w')]
  onTestFinished(() => [sourceFd, destinationFd].forEach(closeSync))
  const place = { sourceFd, start: 0, length: text.length, destinationFd, writeAt: 0, expected: 3 }
  const part = { codecName: 'Base64.Default', options: {}, isEncoding: false, ...place }
  return convertPart(part, { signal: new AbortController().signal, onProgress() {} })
}

test('a part that another one follows must end between groups', async () => {
  expect(await decodeInnerPart('a2l3\n')).toEqual({ bytesRead: 5, bytesWritten: 3 })
  await expect(decodeInnerPart('a2l3aQ')).rejects.toThrow('between groups')
})
