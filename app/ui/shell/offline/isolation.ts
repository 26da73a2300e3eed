const RELOADED = "pioscope-reloaded";
const PATIENCE_MS = 8000;

function register(): Promise<ServiceWorkerRegistration> {
  return navigator.serviceWorker.register("./service-worker.js");
}

async function keepForOffline(): Promise<void> {
  await register();
  const ask = async (): Promise<void> => (await navigator.serviceWorker.ready).active?.postMessage("keep");
  navigator.serviceWorker.addEventListener("controllerchange", ask);
  await ask();
}

function controlled(): Promise<unknown> {
  return new Promise((resolve, reject) => {
    navigator.serviceWorker.addEventListener("controllerchange", resolve);
    // After a forced reload the service worker is active, and yet does not control the page.
    void navigator.serviceWorker.ready.then(resolve);
    setTimeout(() => reject(new Error("it did not start")), PATIENCE_MS);
  });
}

/**
 * Null if the page may use SharedArrayBuffer. Where the host does not send the two headers that this takes, a
 * service worker is installed to add them, and the page is reloaded, once. Otherwise this says what is in the way.
 */
export async function whyNotIsolated(): Promise<string | null> {
  const hasServiceWorker = import.meta.env.PROD && "serviceWorker" in navigator;
  if (globalThis.crossOriginIsolated) {
    if (typeof SharedArrayBuffer === "undefined")
      return "This browser has it turned off. Use a current Chrome, Edge, Firefox or Safari.";
    // The app works without it, so it can wait until the machine has booted, and may fail.
    if (hasServiceWorker) setTimeout(() => keepForOffline().catch(() => {}), 1500);
    history.replaceState(null, "");
    return null;
  }
  if (!isSecureContext)
    return "Browsers give it only to pages on HTTPS or on localhost. Open this page that way.";
  const remedy =
    "Have the host send Cross-Origin-Opener-Policy: same-origin and Cross-Origin-Embedder-Policy: require-corp, " +
    "or run pioscope serve on your own computer.";
  if (window.top !== window)
    return "A page inside a frame does not get it. Open pioscope in a tab of its own.";
  if (!hasServiceWorker)
    return `The host does not send the headers that it takes, and service workers, which could add them, are off here. ${remedy}`;
  if (history.state === RELOADED)
    return `This browser did not accept the headers that the service worker added. ${remedy}`;
  try {
    await register();
    await controlled();
  } catch (error) {
    return `The service worker that adds the headers for it could not be installed: ${(error as Error).message}. ${remedy}`;
  }
  history.replaceState(RELOADED, "");
  location.reload();
  return new Promise(() => {});
}
