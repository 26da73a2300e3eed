/** What the server decides from a request's headers alone. */

const LOOPBACK_HOST = /^(?:(?:[\w-]+\.)*localhost\.?|127(?:\.\d{1,3}){3}|\[::1\])(?::\d{1,5})?$/i;

/** Any site can point a name of its own at 127.0.0.1, and its pages could then read what is served here. */
export function isLoopbackHost(host: string | undefined): boolean {
  return LOOPBACK_HOST.test(host ?? "");
}

/** A range of a form that sirv misreads is ignored, as HTTP allows, and the whole file is sent. */
export function judgeRange(header: string): "serve" | "ignore" | "refuse" {
  const list = /^bytes=(.*)$/i.exec(header)?.[1];
  if (list === undefined) return "ignore";
  const isSound = (range: string): boolean => {
    const [, first, last] = /^(\d*)-(\d*)$/.exec(range.trim()) ?? [];
    return first && last ? BigInt(first) <= BigInt(last) : Boolean(first || last);
  };
  if (!list.split(",").every(isSound)) return "refuse";
  return /^bytes=\d{1,15}-(?:[1-9]\d{0,14})?$/.test(header) ? "serve" : "ignore";
}

/** Any page may open a WebSocket to any port. The browser says which page it is in `Origin`, and no script can lie. */
export function isFromOwnPage({ host, origin }: { host?: string; origin?: string }): boolean {
  return isLoopbackHost(host) && origin?.toLowerCase() === `http://${host?.toLowerCase()}`;
}

/**
 * Any page can also make a browser send HTTP to a raw port. This knows such a request by its first bytes: by headers
 * that only a browser adds, or by a URL so long that they are still to come.
 */
export function isFromBrowser(opening: string): boolean {
  if (!/^(GET|HEAD|POST|OPTIONS) \//.test(opening)) return false;
  return (
    /\r\n(Origin|Sec-Fetch-Mode): /i.test(opening) || (opening.length > 8192 && !opening.includes("\r\n\r\n"))
  );
}
