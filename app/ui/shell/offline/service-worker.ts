/** Adds the isolation headers that a plain host lacks, and keeps the app for use offline. It imports nothing. */

/** Written in by build/service-worker.ts. */
declare const APP: {
  files: string[];
  forDevices: string[];
  version: string;
  headers: Record<string, string>;
};

interface ScopeEvent extends Event {
  request: Request;
  data: unknown;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const scope = self as unknown as {
  registration: { scope: string };
  skipWaiting(): Promise<void>;
  clients: { claim(): Promise<void> };
  addEventListener(type: string, listener: (event: ScopeEvent) => void): void;
};

const ROOT = scope.registration.scope;
const PREFIX = `pioscope ${ROOT} `;
const CACHE = PREFIX + APP.version;

async function keep(files: readonly string[]): Promise<void> {
  const cache = await caches.open(CACHE);
  for (const file of files)
    if (!(await cache.match(ROOT + file))) await cache.add(new Request(ROOT + file, { cache: "no-cache" }));
  // The version before this one stays, for a tab that is still running it.
  const names = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(names.slice(0, -1).map((name) => caches.delete(name)));
}

/** A file under assets/ never changes. Any other comes from the host whenever the host can be reached. */
async function find(request: Request): Promise<Response> {
  const kept = (url: string): Promise<Response | undefined> =>
    caches.match(url, { ignoreVary: true }).catch(() => undefined);
  if (request.url.startsWith(`${ROOT}assets/`)) return (await kept(request.url)) ?? fetch(request);
  return fetch(request).catch(async (error) => {
    const url = request.mode === "navigate" ? ROOT : request.url;
    const copy = await (await caches.open(CACHE)).match(url, { ignoreVary: true });
    if (!copy) throw error;
    return copy;
  });
}

function isolated(response: Response): Response {
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(APP.headers)) headers.set(name, value);
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

let keeping = Promise.resolve();

scope.addEventListener("install", (event) => event.waitUntil(scope.skipWaiting()));
scope.addEventListener("activate", (event) => event.waitUntil(scope.clients.claim()));
// The page asks once it is up, so that fetching the whole app does not hold up a first visit.
scope.addEventListener("message", (event) => {
  keeping = keeping
    .catch(() => {})
    .then(() => keep(event.data === "keep for devices" ? [...APP.files, ...APP.forDevices] : APP.files));
  event.waitUntil(keeping);
});
scope.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(ROOT))
    event.respondWith(find(event.request).then(isolated));
});
