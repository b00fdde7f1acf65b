/**
 * Registers the service worker, which gives threads on hosts that send no headers and keeps the site for offline use.
 * The build adds this script to every page but the embed.
 */

const RELOADED = 'sharpfront.reloaded';
/** The download of the whole site waits this long, so that it does not hold up the first frame. */
const KEEP_DELAY_MS = 3000;

let touched = false;
for (const type of ['pointerdown', 'keydown']) {
  addEventListener(type, () => (touched = true), { capture: true, once: true });
}

/** Isolation is settled when a page loads, so the first visit needs one reload. It never undoes the reader's work. */
function reloadOnce(): void {
  if (crossOriginIsolated) return sessionStorage.removeItem(RELOADED);
  if (touched || top !== self || sessionStorage.getItem(RELOADED)) return;
  sessionStorage.setItem(RELOADED, 'yes');
  location.reload();
}

function activated(registration: ServiceWorkerRegistration): Promise<void> {
  // `serviceWorker.ready` would also settle for another worker, of a host's whole site.
  return new Promise((resolve) => {
    const worker = registration.active ?? registration.waiting ?? registration.installing;
    if (worker?.state === 'activated') resolve();
    worker?.addEventListener('statechange', () => worker.state === 'activated' && resolve());
  });
}

async function register(): Promise<void> {
  const registration = await navigator.serviceWorker.register(new URL('./service-worker.js', import.meta.url));
  await activated(registration);
  setTimeout(() => registration.active?.postMessage('keep'), KEEP_DELAY_MS);
  reloadOnce();
}

// Without a secure context or storage, the site still runs: online, and on one thread.
register().catch(() => undefined);
