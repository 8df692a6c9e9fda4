// Which file a name or a descriptor stands for.
import type { BigIntStats } from 'node:fs'
import { dirname, isAbsolute, sep } from 'node:path'
import { loadFileSystem } from './builtins.js'

/** The entries of these folders are a process's open descriptors. `/dev/stdout` is a link to one. */
const DESCRIPTOR_FOLDER = /^\/(dev|proc\/(self|thread-self|\d+)(\/task\/\d+)?)\/fd$/

/** Linux follows no more. */
const MOST_LINKS = 40

export class SameFileError extends Error {}

/** Appending to the file that is being read would go on until the disk is full. */
export function checkNotSameFile(input: BigIntStats, output: BigIntStats): void {
  // A file system that does not number its files gives 0 for all.
  const isSameFile = input.ino !== 0n && input.ino === output.ino && input.dev === output.dev
  if (isSameFile && output.isFile()) throw new SameFileError('the input is also the output')
}

/**
 * The folder entry at the end of any symbolic links, whether it exists or not. There is none if they lead through an
 * open descriptor.
 */
export async function entryBehind(path: string): Promise<string | undefined> {
  const { promises: fs } = await loadFileSystem()
  let entry = path
  for (let links = 0; links <= MOST_LINKS; links++) {
    // Some drives have no real names. A folder that is missing is reported when the file is opened.
    const folder = await fs.realpath(dirname(entry)).catch(() => dirname(entry))
    if (DESCRIPTOR_FOLDER.test(folder)) return undefined
    const stats = await fs.lstat(entry).catch(unlessMissing)
    if (!stats?.isSymbolicLink()) return entry
    const link = await fs.readlink(entry)
    entry = isAbsolute(link) ? link : inFolder(folder, link)
  }
  throw Object.assign(new Error(`ELOOP: too many symbolic links encountered, open '${path}'`), { code: 'ELOOP', path })
}

/** Unlike `join`, this leaves `..` to the system: after a link, it is the parent of the link's target. */
export function inFolder(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name
}

export function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error
  return undefined
}
