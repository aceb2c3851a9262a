"""The Federal Reserve Board's Survey of Consumer Finances (SCF): extracts and replicate weights.

Downloads are kept in the folder `cache`, else in ``$LORENZ_WIDGET_CACHE``, else in the user's
cache folder. They come from `base_url`, else ``$LORENZ_WIDGET_SCF_URL``, else the Board's site.
"""

from .downloads import WAVES, DownloadError
from .extracts import built_in, cached, fetch, load, read
from .replicates import replicate_weights

__all__ = [
    "WAVES",
    "DownloadError",
    "built_in",
    "cached",
    "fetch",
    "load",
    "read",
    "replicate_weights",
]
