// Determines which file a path or a descriptor refers to.
import type { BigIntStats } from 'node:fs'
import { dirname, isAbsolute, sep } from 'node:path'
import { loadFileSystem } from './builtins.js'

/** The entries of these directories are the open descriptors of a process. `/dev/stdout` is a link to one. */
const DESCRIPTOR_DIRECTORY = /^\/(dev|proc\/(self|thread-self|\d+)(\/task\/\d+)?)\/fd$/

/** This is the limit in Linux. */
const MAX_SYMLINKS = 40

export class SameFileError extends Error {}

/**
 * Throws if the input is also the output. Appending to the file that is being read would continue until the disk is
 * full.
 */
export function checkNotSameFile(input: BigIntStats, output: BigIntStats): void {
  // A file system without inode numbers reports 0 for every file.
  const isSameFile = input.ino !== 0n && input.ino === output.ino && input.dev === output.dev
  if (isSameFile && output.isFile()) throw new SameFileError('the input is also the output')
}

/**
 * Follows any symbolic links, and returns the final path, which need not exist. Returns `undefined` if the links lead
 * to an open descriptor.
 */
export async function resolveSymlinks(path: string): Promise<string | undefined> {
  const { promises: fs } = await loadFileSystem()
  let entry = path
  for (let links = 0; links <= MAX_SYMLINKS; links++) {
    // `realpath` fails on some drives, so fall back to the unresolved directory. A missing directory is reported later,
    // when the file is opened.
    const directory = await fs.realpath(dirname(entry)).catch(() => dirname(entry))
    if (DESCRIPTOR_DIRECTORY.test(directory)) return undefined
    const stats = await fs.lstat(entry).catch(ignoreMissing)
    if (!stats?.isSymbolicLink()) return entry
    const link = await fs.readlink(entry)
    entry = isAbsolute(link) ? link : joinUnnormalized(directory, link)
  }
  throw Object.assign(new Error(`ELOOP: too many symbolic links encountered, open '${path}'`), { code: 'ELOOP', path })
}

/**
 * Unlike `path.join`, this does not resolve `..`, which after a symbolic link means the parent of the link's target.
 */
export function joinUnnormalized(directory: string, name: string): string {
  return directory.endsWith(sep) ? directory + name : directory + sep + name
}

export function ignoreMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error
  return undefined
}
