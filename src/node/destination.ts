import { dirname } from 'node:path'
import { tryOrUndefined } from '../core/basics/feature-detection.js'
import { type FileSystem, loadFileSystem } from './builtins.js'
import { Descriptor } from './descriptor.js'
import { entryBehind, inFolder, unlessMissing } from './identity.js'
import { prepareReplacement } from './replacement.js'
import { unlessAborted } from './transfer.js'

const OWNER_ONLY = 0o600
/** The umask takes its share from this. */
const EVERYONE = 0o666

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
 * Lets `write` fill a new file, which takes the place of `path` only if all goes well. A device, a pipe or an open
 * descriptor is written in place, and then `isNew` is false. The new file is gone by the time `abort()` returns, so the
 * process may end right then.
 */
export async function withDestination<T>(
  path: string,
  signal: AbortSignal | undefined,
  write: (file: Descriptor, isNew: boolean) => Promise<T>,
): Promise<T> {
  const system = await loadFileSystem()
  const { promises: fs, constants } = system
  const inPlace = (flags: string): Promise<T> =>
    withFile(Descriptor.open(path, flags), signal, (file) => write(file, false))
  const existing = await fs.stat(path).catch(unlessMissing)
  if (existing && !existing.isFile()) return inPlace('w')
  const target = await entryBehind(path)
  // Replacing a file that is open already, maybe for appending, would cut off whoever opened it.
  if (target === undefined) return inPlace('a')
  // Renaming asks only the folder for permission.
  if (existing) await fs.access(path, constants.W_OK)
  const temporary = inFolder(dirname(target), `.basefeed-${process.pid}-${Math.random().toString(36).slice(2)}`)
  const discard = (): unknown => tryOrUndefined(() => system.unlinkSync(temporary))
  signal?.throwIfAborted()
  const opening = create(system, temporary, existing ? OWNER_ONLY : EVERYONE, path)
  signal?.addEventListener('abort', discard)
  try {
    const result = await withFile(opening, undefined, async (file) => {
      const written = await write(file, true)
      if (existing) await prepareReplacement(file, temporary, existing)
      return written
    })
    signal?.throwIfAborted()
    await fs.rename(temporary, target)
    return result
  } catch (error) {
    discard()
    // With the file gone, a step that was under way may have failed to find it.
    throw signal?.aborted ? signal.reason : error
  } finally {
    signal?.removeEventListener('abort', discard)
  }
}

/** It blocks, so that no abort can come while the file is about to exist. An error names `path`, which the caller knows. */
function create(fs: FileSystem, temporary: string, mode: number, path: string): Promise<Descriptor> {
  try {
    return Descriptor.of(fs.openSync(temporary, 'wx', mode))
  } catch (error) {
    const { message } = error as Error
    throw Object.assign(error as Error, { message: message.replace(temporary, path), path })
  }
}
