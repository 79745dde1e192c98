"""Python models that fit as DuckDB reads them."""

import pytest

from caltrack_duck import CaltrackError
from caltrack_duck.methods.hourly import hourly_fit
from tests.support.offices import CHICAGO, Offices, office_hours

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("failure", "raised", "message"),
    [(KeyboardInterrupt, KeyboardInterrupt, None), (MemoryError, CaltrackError, "Raise --memory-limit")],
)
def test_what_stops_a_streamed_fit_is_reported_as_itself(failure, raised, message, monkeypatch):
    hours, portfolio, fit = office_hours(CHICAGO, end="2022-02-01"), Offices(), hourly_fit.fit
    portfolio.station(CHICAGO, hours.temperature_f)
    portfolio.office("only", hours.usage)

    def fail(given, *arguments):
        # The blank hour that gives the table its types is fitted before the stream starts.
        if len(given.usage) > 1:
            raise failure("stopped")
        return fit(given, *arguments)

    monkeypatch.setattr(hourly_fit, "fit", fail)
    with pytest.raises(raised, match=message):
        portfolio.run(method="hourly")
