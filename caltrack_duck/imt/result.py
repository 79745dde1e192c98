"""A fitted model: its statistics, predictions and savings."""

from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from caltrack_duck import settings
from caltrack_duck.errors import CaltrackError
from caltrack_duck.fitting import fit_statistics
from caltrack_duck.fitting.arrays import Floats
from caltrack_duck.imt import observations
from caltrack_duck.methods.imt.kernels import shapes
from caltrack_duck.methods.imt.kernels.fitting import Fits
from caltrack_duck.methods.imt.kernels.sample import Sample
from caltrack_duck.settings import defaults


@dataclass(frozen=True)
class Guideline14:
    """ASHRAE Guideline 14's checks of a baseline model. A statistic that is undefined fails."""

    max_cvrmse: float
    max_nmbe: float
    passes_cvrmse: bool
    passes_nmbe: bool

    @classmethod
    def of(cls, cvrmse: float, nmbe: float) -> "Guideline14":
        usual = defaults()
        max_cvrmse, max_nmbe = usual["guideline14_max_cvrmse"], usual["guideline14_max_nmbe"]
        return cls(max_cvrmse, max_nmbe, cvrmse <= max_cvrmse, abs(nmbe) <= max_nmbe)

    @property
    def passes(self) -> bool:
        return self.passes_cvrmse and self.passes_nmbe


@dataclass(frozen=True)
class Savings:
    """Totals over the periods used. `uncertainty` is the half-width of the interval at `confidence`."""

    counterfactual: float
    observed: float
    savings: float
    uncertainty: float
    confidence: float
    periods: int
    missing_periods: int


@dataclass(frozen=True, repr=False, eq=False)
class Fit:
    """Print it for a summary. Ratios are fractions, and a statistic that is undefined is NaN."""

    model: str
    search: str
    terms: tuple[str, ...]  # names the coefficients: the intercept, the slopes, then any extra variables
    coefficients: Floats
    standard_errors: Floats
    change_points: tuple[float, ...]  # ascending; the base temperature for HDD and CDD
    change_point_uncertainty: float
    n: int
    p: int
    rmse: float
    cvrmse: float
    nmbe: float
    r2: float
    adj_r2: float
    adj_r2_imt: float
    # The rows that were fitted.
    x: Floats
    y: Floats
    extra: dict[str, Floats]
    residuals: Floats
    _points: Floats = field(repr=False)
    _unit_covariance: Floats = field(repr=False)

    @classmethod
    def of(cls, fits: Fits, sample: Sample, search: str, names: list[str]) -> "Fit":
        """Take the only meter of a batch."""
        regression = fits.regression
        shape = shapes.SHAPES[shapes.NAMES[regression.shape[0]]]
        used, points = _used_columns(shape, len(names)), regression.points[0]
        return cls(
            model=shape.name,
            search=search,
            terms=(*shape.terms, *names),
            coefficients=regression.coefficients[0, used],
            standard_errors=fits.standard_errors[0, used],
            change_points=tuple(points[np.isfinite(points)][: shape.change_points].tolist()),
            change_point_uncertainty=float(fits.change_point_uncertainty[0]),
            n=int(sample.n[0]),
            p=int(regression.p[0]),
            **{name: float(values[0]) for name, values in fits.statistics.items()},
            x=sample.x[0],
            y=sample.y[0],
            extra=dict(zip(names, sample.extra[0].T, strict=True)),
            residuals=regression.residuals[0],
            _points=points,
            _unit_covariance=regression.unit_covariance[0][np.ix_(used, used)],
        )

    @property
    def fitted(self) -> Floats:
        return self.y - self.residuals

    @property
    def guideline14(self) -> Guideline14:
        return Guideline14.of(self.cvrmse, self.nmbe)

    def to_frame(self) -> pd.DataFrame:
        """Return the coefficients and their standard errors, indexed by term."""
        columns = {"estimate": self.coefficients, "standard_error": self.standard_errors}
        return pd.DataFrame(columns, index=pd.Index(self.terms, name="term"))

    def predict(self, x: Any, extra: Any = None, *, data: Any = None) -> Floats:
        """Return the modelled y; NaN for a row with a missing value. The arguments are as in `fit`."""
        predicted = self._design(x, extra, data) @ self.coefficients
        return predicted[0] if isinstance(x, int | float | np.number) else predicted

    def prediction_uncertainty(
        self, x: Any, extra: Any = None, *, data: Any = None, confidence: float = 0.9, approximate: bool = False
    ) -> Floats:
        """Return each prediction's half-width by equation 24, or with `approximate` by equation 25."""
        confidence = settings.DECLARED["confidence"].check.argument("confidence", confidence)
        design = self._design(x, extra, data)
        if approximate:
            width = NormalDist().inv_cdf((1 + confidence) / 2) * self.rmse * np.sqrt(1 + 2 / self.n)
            return np.where(np.isnan(design).any(axis=1), np.nan, width)
        # For a line this is the paper's 1/n + (x − mean)² / Σ(x − mean)².
        leverage = ((design @ self._unit_covariance) * design).sum(axis=1)
        return fit_statistics.t_critical(confidence, np.array([self.n - self.p])) * self.rmse * np.sqrt(1 + leverage)

    def savings(
        self,
        x: Any,
        y: Any,
        extra: Any = None,
        *,
        data: Any = None,
        measurement_error: Any = 0.0,
        confidence: float = 0.9,
        approximate: bool = False,
    ) -> Savings:
        """Return the savings in a later period, and their uncertainty (equations 23 to 28).

        `measurement_error` is the half-width of a reading at the same confidence, in the units of y: one number,
        or one per row. Rows with a missing value are left out and counted.
        """
        predicted = np.atleast_1d(self.predict(x, extra, data=data))
        observed = observations.column(y, "y", data, len(predicted))
        if isinstance(measurement_error, int | float | np.number):
            measurement_error = np.full(len(predicted), measurement_error)
        reading_error = observations.column(measurement_error, "measurement_error", data, len(predicted))
        used = np.isfinite(predicted) & np.isfinite(observed)
        if not (reading_error[used] >= 0).all():
            raise CaltrackError("measurement_error must be zero or more for every reading.")
        model_error = self.prediction_uncertainty(x, extra, data=data, confidence=confidence, approximate=approximate)
        return Savings(
            counterfactual=float(predicted[used].sum()),
            observed=float(observed[used].sum()),
            savings=float((predicted - observed)[used].sum()),
            uncertainty=float(np.sqrt((model_error**2 + reading_error**2)[used].sum())),
            confidence=confidence,
            periods=int(used.sum()),
            missing_periods=int((~used).sum()),
        )

    def chart(self, x_title: str = "x", y_title: str = "y") -> Any:
        """Return an Altair chart of the points, the model and its change points. Give each title its unit."""
        from caltrack_duck.display.wording import percent
        from caltrack_duck.output.fit_chart import fit_chart

        # Extra variables, or degree days summed over periods, put the model's values off any line.
        is_line = not self.extra and np.allclose(self.predict(self.x), self.fitted)
        corners = np.unique([self.x.min(), *self.change_points, self.x.max()]).tolist()
        quality = ([f"R² {self.r2:z.3f}"] if np.isfinite(self.r2) else []) + [f"CV(RMSE) {percent(self.cvrmse)}"]
        return fit_chart(
            zip(self.x.tolist(), self.y.tolist(), self.fitted.tolist(), strict=True),
            [(corner, float(self.predict(corner))) for corner in corners] if is_line else None,
            self.change_points,
            title=f"{self.model} model of {self.n:,} points",
            subtitle=", ".join(quality),
            x_title=x_title,
            y_title=y_title,
        )

    def __repr__(self) -> str:
        checks, verdict = self.guideline14, {True: "passes", False: "fails"}
        width = max(map(len, self.terms))
        rows = zip(self.terms, self.coefficients, self.standard_errors, strict=True)
        points = " and ".join(f"{point:.4g}" for point in self.change_points)
        return "\n".join(
            [
                f"{self.model} model of {self.n:,} points{f', changing at {points}' if points else ''}",
                *(f"  {term:<{width}}  {value:>12,.6g}  (standard error {error:,.4g})" for term, value, error in rows),
                f"R² {self.r2:.4f}, adjusted {self.adj_r2:.4f}; RMSE {self.rmse:,.5g}",
                f"Guideline 14: CV(RMSE) {self.cvrmse:.1%} {verdict[checks.passes_cvrmse]}, "
                f"NMBE {self.nmbe:z.2%} {verdict[checks.passes_nmbe]}",
            ]
        )

    def _design(self, x: Any, extra: Any, data: Any) -> Floats:
        shape, names = shapes.SHAPES[self.model], list(self.extra)
        if extra is None and data is not None and isinstance(x, str) and names:
            extra = names
        given = observations.predictors(x, extra, data, degree_days=shape.is_degree_days)
        design = shapes.design(given.terms(shape, self._points[None]), given.matrix_of(names)[None])[0]
        return np.where(given.is_complete[:, None], design[:, _used_columns(shape, len(names))], np.nan)


def _used_columns(shape: shapes.Shape, extras: int) -> list[bool]:
    return shape.columns + [True] * extras
