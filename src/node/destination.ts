import { constants, fchmodSync, fchownSync, fsync, type Stats } from 'node:fs'
import { access, readlink, realpath, rename, rm, stat } from 'node:fs/promises'
import { dirname, join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { Descriptor } from './descriptor.js'
import { unlessAborted } from './transfer.js'

/** These name a file that is open already, maybe for appending. Replacing it would cut off whoever opened it. */
const OPEN_FILE = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/self\/fd\/\d+)$/

/** Opens a file for `use`. A pipe may keep both opening and closing waiting, so an abort waits for neither. */
export async function withFile<T>(
  opening: Promise<Descriptor>,
  signal: AbortSignal | undefined,
  use: (file: Descriptor) => Promise<T>,
): Promise<T> {
  const close = async (): Promise<void> => (await opening).close()
  let result: T
  try {
    result = await use(await unlessAborted(opening, signal))
  } catch (error) {
    await Promise.allSettled([unlessAborted(close(), signal)])
    throw error
  }
  await close()
  return result
}

/**
 * Lets `write` fill a new file, which takes the place of `path` only if all goes well. A device or a pipe is written
 * in place, and then `isNew` is false.
 */
export async function withDestination<T>(
  path: string,
  signal: AbortSignal | undefined,
  write: (file: Descriptor, isNew: boolean) => Promise<T>,
): Promise<T> {
  const existing = await stat(path).catch(unlessMissing)
  const isOpen = OPEN_FILE.test(path)
  if (isOpen || (existing && !existing.isFile())) {
    return withFile(Descriptor.open(path, isOpen ? 'a' : 'w'), signal, (file) => write(file, false))
  }
  // Renaming asks only the folder for permission.
  if (existing) await access(path, constants.W_OK)
  const target = await followLinks(path)
  const temporary = join(dirname(target), `.basefeed-${process.pid}-${Math.random().toString(36).slice(2)}`)
  const file = await Descriptor.open(temporary, 'wx', existing ? 0o600 : 0o666).catch((error) => {
    throw Object.assign(error, { message: error.message.replace(temporary, path), path })
  })
  try {
    const result = await withFile(Promise.resolve(file), undefined, async () => {
      const written = await write(file, true)
      if (existing) await inherit(file, existing)
      return written
    })
    signal?.throwIfAborted()
    await rename(temporary, target)
    return result
  } catch (error) {
    await rm(temporary, { force: true })
    throw error
  }
}

async function inherit({ fd }: Descriptor, { uid, gid, mode }: Stats): Promise<void> {
  try {
    fchownSync(fd, uid, gid)
  } catch {
    // Only root may give a file away.
  }
  fchmodSync(fd, mode & 0o777)
  // Otherwise a power cut could leave neither the old contents nor the new.
  await promisify(fsync)(fd)
}

/** The file behind any symbolic links, whether it exists or not. */
async function followLinks(path: string): Promise<string> {
  const link = await readlink(path).catch(() => undefined)
  return link === undefined ? path : followLinks(resolve(await realpath(dirname(path)), link))
}

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error
  return undefined
}
