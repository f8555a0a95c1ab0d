import { once } from 'node:events';
import { request, type IncomingMessage, type RequestOptions } from 'node:http';
import { text } from 'node:stream/consumers';

/** A request as `fetch` will not send it: any Host, a path as typed, a body in the caller's time. */
export function rawRequest(url: string, options: RequestOptions) {
  const sent = request(url, { agent: false, ...options });
  sent.on('error', () => {});
  const answer = once(sent, 'response').then(async (args) => {
    const response: IncomingMessage = args[0];
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  });
  answer.catch(() => {});
  return { sent, answer };
}

export function rawFetch(url: string, options: RequestOptions, body?: string) {
  const { sent, answer } = rawRequest(url, options);
  sent.end(body);
  return answer;
}

/** For `expect.poll`: what is waited for must come, however busy the machine. */
export const PATIENT = { timeout: 60_000, interval: 20 };
