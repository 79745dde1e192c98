"""Downloads files into a cache, with time-outs and retries."""

import gzip
import hashlib
from datetime import UTC, datetime, timedelta
from http import HTTPStatus
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import getproxies, proxy_bypass

import urllib3
from urllib3.exceptions import HTTPError, ProtocolError

from caltrack_duck.errors import CaltrackError
from caltrack_duck.readers.limits import MB
from caltrack_duck.scratch import folder_beside
from caltrack_duck.version import __version__

# A station's year is 5 to 40 MB.
LARGEST_BYTES = 500 * MB
FRESH_FOR = timedelta(hours=12)
_RETRY = urllib3.Retry(
    total=None, redirect=5, status_forcelist={408, 429, *range(500, 600)}, raise_on_status=False,
    backoff_factor=1, backoff_max=60, retry_after_max=60,
)  # fmt: skip


class DownloadError(CaltrackError):
    """One file could not be had. Others may."""


class Downloads:
    def __init__(self, base_url: str, cache: Path, timeout: float, retries: int) -> None:
        self.base_url = _checked(base_url)
        if not 0 < timeout <= 3600 or not 0 <= retries <= 20:
            raise CaltrackError("The time-out must be above 0 and at most 3,600 seconds, and retries from 0 to 20.")
        self.downloaded = self.cached = 0
        # One server's files must never pass for another's.
        self._folder = cache / hashlib.sha256(self.base_url.encode()).hexdigest()[:12]
        self._timeout, self._retry = timeout, _RETRY.new(connect=retries, read=retries, status=retries, other=0)

    def get(self, path: str, heading: str, final_from: datetime | None = None) -> Path | None:
        """Return the file, gzipped, or None if the server has no such file.

        A sound file has `heading` in its first line. A copy made after `final_from` is kept for good.
        """
        target = self._folder / f"{path.rpartition('/')[2]}.gz"
        if _is_current(target, final_from):
            self.cached += 1
            return target
        url = f"{self.base_url}/{path}"
        try:
            return self._download(url, heading, target)
        except HTTPError as error:
            raise DownloadError(f"Cannot download {url}: {getattr(error, 'reason', error)}.") from None
        except OSError as error:
            raise CaltrackError(f"Cannot write to the cache {self._folder}: {error}. Name another folder.") from None

    def _download(self, url: str, heading: str, target: Path) -> Path | None:
        self._folder.mkdir(parents=True, exist_ok=True)
        retry = self._retry
        with _pool(url) as pool, folder_beside(target) as scratch:
            while True:
                with pool.request("GET", url, retries=retry, timeout=self._timeout, preload_content=False) as response:
                    if response.status == HTTPStatus.NOT_FOUND:
                        return None
                    if response.status != HTTPStatus.OK:
                        raise HTTPError(f"HTTP {response.status} {response.reason}")
                    try:
                        _save(response, heading, part := scratch / "part")
                    except HTTPError as error:
                        # The library sees no fault in a body that is streamed, unless it is told.
                        retry = retry.increment("GET", url, error=ProtocolError(f"the file is not whole: {error}"))
                        retry.sleep()
                    else:
                        self.downloaded += 1
                        return part.replace(target)


def _pool(url: str) -> urllib3.PoolManager:
    parts, headers = urlsplit(url), {"User-Agent": f"caltrack-duck/{__version__}"}
    if not (proxy := getproxies().get(parts.scheme)) or proxy_bypass(parts.netloc):
        return urllib3.PoolManager(headers=headers)
    address = urllib3.util.parse_url(proxy if "://" in proxy else f"http://{proxy}")
    login = urllib3.make_headers(proxy_basic_auth=unquote(address.auth or ""))
    return urllib3.ProxyManager(str(address), headers=headers, proxy_headers=login)


def _save(response: urllib3.BaseHTTPResponse, heading: str, path: Path) -> None:
    with gzip.open(path, "wb", compresslevel=1) as out:
        while out.tell() + (response.length_remaining or 0) <= LARGEST_BYTES:
            block = response.read(MB)
            if not out.tell() and heading.encode() not in block.partition(b"\n")[0]:
                raise ProtocolError("the answer is not one of NOAA's files")
            if not out.write(block):
                return
    raise DownloadError(f"{response.url} is over the limit of {LARGEST_BYTES // MB} MB.")


def _is_current(path: Path, final_from: datetime | None) -> bool:
    if not path.is_file():
        return False
    made = datetime.fromtimestamp(path.stat().st_mtime, UTC)
    return datetime.now(UTC) - made < FRESH_FOR or (final_from is not None and made >= final_from)


def _checked(base_url: str) -> str:
    try:
        parts = urlsplit(base_url)
        is_sound = parts.scheme in ("http", "https") and (parts.hostname or "").encode("idna") and parts.port != 0
    except ValueError:
        is_sound = False
    if not is_sound or not base_url.isascii() or not base_url.isprintable() or set(base_url) & set(" ?#@"):
        raise CaltrackError(f"{base_url} is not the http or https address of a folder, with no login or query.")
    return base_url.rstrip("/")
