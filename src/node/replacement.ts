import type { Stats } from 'node:fs'
import { promisify } from 'node:util'
import { type FileSystem, loadFileSystem } from './builtins.js'
import type { Descriptor } from './descriptor.js'

const PERMISSIONS = 0o777
const GROUP_PERMISSIONS = 0o070
const OTHERS_PERMISSIONS = 0o007
const BITS_PER_CLASS = 3
const SAME_OWNER = -1

interface Controls {
  flush(): Promise<void>
  chown(uid: number, gid: number): Promise<void>
  chmod(mode: number): Promise<void>
}

/** Readies the new file at `path` to take the place of `old`: on disk, and with its owner, group and permissions. */
export async function prepareReplacement(file: Descriptor, path: string, old: Stats): Promise<void> {
  const fs = await loadFileSystem()
  try {
    await prepare(byDescriptor(fs, file), file, old)
  } catch (error) {
    // Node's permission model allows these calls only by name. Elsewhere a descriptor is safer: it cannot be swapped.
    if (!isDeniedByNode(error)) throw error
    await prepare(byName(fs, path), file, old)
  }
}

async function prepare({ flush, chown, chmod }: Controls, file: Descriptor, { uid, gid, mode }: Stats): Promise<void> {
  // Otherwise a power cut could leave neither the old contents nor the new.
  await flush()
  // Only root may give a file away, but any member may give it to a group.
  await Promise.allSettled([chown(uid, gid).catch(() => chown(SAME_OWNER, gid))])
  const keepsGroup = Number(file.stats().gid) === gid
  await chmod((keepsGroup ? mode : forAnotherGroup(mode)) & PERMISSIONS)
}

/** What the old group alone was allowed must not pass to a new one. */
function forAnotherGroup(mode: number): number {
  const allowedToAll = (mode & OTHERS_PERMISSIONS) << BITS_PER_CLASS
  return (mode & ~GROUP_PERMISSIONS) | (mode & allowedToAll)
}

function byDescriptor(fs: FileSystem, { fd }: Descriptor): Controls {
  return {
    flush: () => promisify(fs.fsync)(fd),
    chown: async (uid, gid) => fs.fchownSync(fd, uid, gid),
    chmod: async (mode) => fs.fchmodSync(fd, mode),
  }
}

function byName({ promises: fs }: FileSystem, path: string): Controls {
  return {
    async flush() {
      const handle = await fs.open(path, 'r+')
      try {
        await handle.sync()
      } catch (error) {
        // Where Node allows no flush at all, the system writes the file in its own time.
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
