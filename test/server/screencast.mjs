// Films a page in Chromium. The frames come from the browser's compositor, so a blocked page has them too.
import { EventEmitter, once } from 'node:events';

export function screencast() {
  const arrivals = new EventEmitter();
  let frames = [];
  let client;
  // They are encoded side by side, and so may come out of order.
  const since = (start) =>
    frames.filter(({ time }) => time > start).sort((a, b) => a.time - b.time);
  return {
    name: 'screencast',

    async executeCommand({ command, payload, session }) {
      if (command === 'start-filming') {
        frames = [];
        client = await session.browser.getPage(session.id).createCDPSession();
        client.on('Page.screencastFrame', ({ data, metadata, sessionId }) => {
          frames.push({ data, time: metadata.timestamp * 1000 });
          arrivals.emit('frame');
          client.send('Page.screencastFrameAck', { sessionId }).catch(() => {});
        });
        return client.send('Page.startScreencast', { format: 'png' }).then(() => true);
      }
      if (command !== 'stop-filming') return undefined;
      await client.detach();
      return since(payload.start).flatMap(({ data, time }) => (time < payload.end ? data : []));
    },

    /** Answers once `count` frames have been filmed since `start`. A page can wait for it synchronously. */
    async serve({ path, query }) {
      if (path !== '/filmed') return undefined;
      const signal = AbortSignal.timeout(10_000);
      while (since(Number(query.start)).length < query.count)
        await once(arrivals, 'frame', { signal });
      return { body: 'filmed', type: 'text' };
    },
  };
}
