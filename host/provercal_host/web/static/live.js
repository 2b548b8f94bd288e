// While the server is at work, keeps the page's #live part up to date by fetching the page again.
const PAUSE_MS = 400;
const live = document.getElementById("live");
let shown = live.innerHTML;

async function refresh() {
  const response = await fetch(location.href);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const fresh = page.getElementById("live");
  if (response.redirected || !fresh) {
    location.replace(response.url);
    return false;
  }
  if (fresh.innerHTML !== shown) {  // an unchanged part keeps its focus
    shown = fresh.innerHTML;
    live.replaceChildren(...fresh.childNodes);
    live.querySelector("[data-focus]")?.focus();
  }
  live.toggleAttribute("data-running", fresh.hasAttribute("data-running"));
  return true;
}

try {
  while (live.hasAttribute("data-running")) {
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    if (!(await refresh())) break;
  }
} catch {
  const notice = document.createElement("p");
  notice.className = "notice bad";
  notice.textContent = "The office no longer answers. Start it again.";
  live.prepend(notice);
}
