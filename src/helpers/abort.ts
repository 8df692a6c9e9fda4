// Polyfilled signals, such as React Native's, may lack `reason` and `throwIfAborted()`, so this file needs neither.

function abortReason({ reason }: AbortSignal): unknown {
  return reason === undefined ? Object.assign(new Error('The operation was aborted'), { name: 'AbortError' }) : reason
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortReason(signal)
}

/** Settles as `work` does, or rejects as soon as the signal is aborted. The work itself is not stopped. */
export function unlessAborted<T>(work: Promise<T> | T, signal: AbortSignal | undefined): Promise<T> | T {
  if (!signal) return work
  let onAbort: () => void
  return new Promise<T>((resolve, reject) => {
    onAbort = () => reject(abortReason(signal))
    if (signal.aborted) onAbort()
    signal.addEventListener('abort', onAbort)
    Promise.resolve(work).then(resolve, reject)
  }).finally(() => signal.removeEventListener('abort', onAbort))
}
