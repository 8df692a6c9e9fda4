// For a page with no bundler, which should make one request.
export * from './index.js'
export * from './simd.js'
