/**
 * Frees a buffer now, by transferring it to a closed port. Dropping the reference waits for a
 * garbage collection, and so does `ArrayBuffer.transfer(0)` in Chromium once the browser has held
 * the buffer.
 */
export function freeBuffer(buffer: ArrayBuffer): void {
  const { port1, port2 } = new MessageChannel();
  port2.close();
  port1.postMessage(null, [buffer]);
  port1.close();
}
