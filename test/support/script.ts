import { execFileSync } from 'node:child_process'
import { resolve } from 'node:path'

/** Runs the body of an async function in a new Node process, with the file functions in scope, and returns its result. */
export function runScript(body, cwd, { flags = [], env, dist = 'dist' } = {}) {
  const load = (name) => `require(${JSON.stringify(resolve(dist, name))})`
  const script = `const { Base46, Base64 } = ${load('index.node.cjs')}
    const { decodeFile, encodeFile } = ${load('node.cjs')}
    async function main() { ${body} }
    main().then((result) => console.log(JSON.stringify(result)))`
  // The time limit only ends a script that hangs.
  const options = { cwd, env: { ...process.env, ...env }, stdio: 'pipe', timeout: 60_000 }
  return JSON.parse(execFileSync(process.execPath, [...flags, '-e', script], options))
}
