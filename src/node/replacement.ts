import type { Stats } from 'node:fs'
import { promisify } from 'node:util'
import { type FileSystem, loadFileSystem } from './builtins.js'
import type { Descriptor } from './descriptor.js'

const PERMISSIONS = 0o777
const GROUP_PERMISSIONS = 0o070
const OTHERS_PERMISSIONS = 0o007
const BITS_PER_CLASS = 3
const KEEP_OWNER = -1

interface FileOperations {
  flush(): Promise<void>
  chown(uid: number, gid: number): Promise<void>
  chmod(mode: number): Promise<void>
}

/** Prepares the file at `path` to replace `old`: flushes it to disk, and copies the owner, group and permissions. */
export async function prepareReplacement(file: Descriptor, path: string, old: Stats): Promise<void> {
  const fs = await loadFileSystem()
  try {
    await prepare(byDescriptor(fs, file), file, old)
  } catch (error) {
    // Node's permission model allows these calls only with a path. A descriptor is tried first because it is safer:
    // another process cannot swap the file that it refers to.
    if (!isDeniedByNode(error)) throw error
    await prepare(byPath(fs, path), file, old)
  }
}

async function prepare(
  { flush, chown, chmod }: FileOperations,
  file: Descriptor,
  { uid, gid, mode }: Stats,
): Promise<void> {
  // Without a flush, a power failure could lose both the old and the new contents.
  await flush()
  // Only root can change the owner, but any member of a group can assign a file to that group. So if changing both
  // fails, change only the group.
  await Promise.allSettled([chown(uid, gid).catch(() => chown(KEEP_OWNER, gid))])
  const keepsGroup = Number(file.stats().gid) === gid
  await chmod((keepsGroup ? mode : restrictGroupPermissions(mode)) & PERMISSIONS)
}

/**
 * Limits the group's permissions to the permissions that everyone else has, so that a different group gains no access.
 */
function restrictGroupPermissions(mode: number): number {
  const allowedToAll = (mode & OTHERS_PERMISSIONS) << BITS_PER_CLASS
  return (mode & ~GROUP_PERMISSIONS) | (mode & allowedToAll)
}

function byDescriptor(fs: FileSystem, { fd }: Descriptor): FileOperations {
  return {
    flush: () => promisify(fs.fsync)(fd),
    chown: async (uid, gid) => fs.fchownSync(fd, uid, gid),
    chmod: async (mode) => fs.fchmodSync(fd, mode),
  }
}

function byPath({ promises: fs }: FileSystem, path: string): FileOperations {
  return {
    async flush() {
      const handle = await fs.open(path, 'r+')
      try {
        await handle.sync()
      } catch (error) {
        // If Node does not allow flushing at all, the system writes the file later.
        if (!isDeniedByNode(error)) throw error
      } finally {
        await handle.close()
      }
    },
    chown: (uid, gid) => fs.lchown(path, uid, gid),
    chmod: (mode) => fs.chmod(path, mode),
  }
}

function isDeniedByNode(error: unknown): boolean {
  return typeof error === 'object' && error !== null && 'code' in error && error.code === 'ERR_ACCESS_DENIED'
}
