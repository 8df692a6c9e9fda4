import { dirname } from 'node:path'
import { tryOrUndefined } from '../core/basics/feature-detection.js'
import { unlessAborted } from '../helpers/abort.js'
import { type FileSystem, loadFileSystem } from './builtins.js'
import { Descriptor } from './descriptor.js'
import { ignoreMissing, joinUnnormalized, resolveSymlinks } from './identity.js'
import { prepareReplacement } from './replacement.js'

const OWNER_ONLY_MODE = 0o600
/** The system applies the umask to this. */
const DEFAULT_MODE = 0o666

/**
 * Calls `use` with the file, and then closes it. Opening or closing a pipe can block, so an abort does not wait for the
 * open or the close.
 */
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
 * Calls `write` with a temporary file, which replaces `path` only on success. A device, a pipe or an open descriptor is
 * written in place instead, and then `isTemporary` is false. An abort deletes the temporary file synchronously, so the
 * process may exit as soon as `abort()` returns.
 */
export async function withDestination<T>(
  path: string,
  signal: AbortSignal | undefined,
  write: (file: Descriptor, isTemporary: boolean) => Promise<T>,
): Promise<T> {
  const fs = await loadFileSystem()
  const writeInPlace = (flags: string): Promise<T> =>
    withFile(Descriptor.open(path, flags), signal, (file) => write(file, false))
  const existing = await fs.promises.stat(path).catch(ignoreMissing)
  if (existing && !existing.isFile()) return writeInPlace('w')
  const target = await resolveSymlinks(path)
  // Another descriptor has this file open, possibly for appending. Append in place, because that descriptor's later
  // writes would be lost if the file were replaced.
  if (target === undefined) return writeInPlace('a')
  // Check that the file is writable. Renaming checks only the directory's permissions, so it would replace a read-only
  // file.
  if (existing) await fs.promises.access(path, fs.constants.W_OK)
  const temporary = joinUnnormalized(dirname(target), `.basefeed-${process.pid}-${Math.random().toString(36).slice(2)}`)
  const discard = (): unknown => tryOrUndefined(() => fs.unlinkSync(temporary))
  signal?.throwIfAborted()
  const opening = createTemporary(fs, temporary, existing ? OWNER_ONLY_MODE : DEFAULT_MODE, path)
  signal?.addEventListener('abort', discard)
  try {
    const result = await withFile(opening, undefined, async (file) => {
      const written = await write(file, true)
      if (existing) await prepareReplacement(file, temporary, existing)
      return written
    })
    signal?.throwIfAborted()
    await fs.promises.rename(temporary, target)
    return result
  } catch (error) {
    discard()
    // Prefer the abort reason. An abort deletes the file, so a step in progress may have failed with a misleading
    // error.
    throw signal?.aborted ? signal.reason : error
  } finally {
    signal?.removeEventListener('abort', discard)
  }
}

/**
 * This is synchronous, so that an abort cannot happen while the file is being created and leave it on disk. An error
 * names `path`, since the caller does not know the temporary file.
 */
function createTemporary(fs: FileSystem, temporary: string, mode: number, path: string): Promise<Descriptor> {
  try {
    return Descriptor.of(fs.openSync(temporary, 'wx', mode))
  } catch (error) {
    const { message } = error as Error
    throw Object.assign(error as Error, { message: message.replace(temporary, path), path })
  }
}
