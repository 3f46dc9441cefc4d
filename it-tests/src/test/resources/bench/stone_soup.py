"""Tracks a radar's raw plots with Stone Soup's nearest-neighbour tracker.

The arguments are a CSV file of time, bearing and range, and the file for the
estimates. It prints the seconds that the work took, without Python's start.
"""
import csv
import itertools
import json
import sys
import time
from datetime import datetime, timezone

import numpy as np
from stonesoup.dataassociator.neighbour import GNNWith2DAssignment
from stonesoup.deleter.time import UpdateTimeStepsDeleter
from stonesoup.hypothesiser.distance import DistanceHypothesiser
from stonesoup.initiator.simple import MultiMeasurementInitiator
from stonesoup.measures import Mahalanobis
from stonesoup.models.measurement.nonlinear import CartesianToBearingRange
from stonesoup.models.transition.linear import CombinedLinearGaussianTransitionModel, ConstantVelocity
from stonesoup.predictor.kalman import ExtendedKalmanPredictor
from stonesoup.tracker.simple import MultiTargetTracker
from stonesoup.types.angle import Bearing
from stonesoup.types.detection import Detection
from stonesoup.types.state import GaussianState
from stonesoup.updater.kalman import ExtendedKalmanUpdater

RADAR = CartesianToBearingRange(ndim_state=4, mapping=(0, 2), noise_covar=np.diag([np.radians(0.1) ** 2, 10**2]))


def scans(path):
    with open(path, newline="") as file:
        for second, rows in itertools.groupby(csv.DictReader(file), lambda row: row["time"]):
            moment = datetime.fromtimestamp(float(second), timezone.utc)
            # Stone Soup's angles run anticlockwise from east.
            yield moment, {
                Detection(
                    [Bearing(np.radians(90 - float(row["bearing"]))), float(row["range"])],
                    timestamp=moment,
                    measurement_model=RADAR,
                )
                for row in rows
            }


def tracker(path):
    motion = CombinedLinearGaussianTransitionModel([ConstantVelocity(0.05)] * 2)
    updater = ExtendedKalmanUpdater(RADAR)
    hypothesiser = DistanceHypothesiser(ExtendedKalmanPredictor(motion), updater, Mahalanobis(), missed_distance=4)
    associator = GNNWith2DAssignment(hypothesiser)
    initiator = MultiMeasurementInitiator(
        prior_state=GaussianState(np.zeros((4, 1)), np.diag([0, 10**2, 0, 10**2])),
        measurement_model=RADAR,
        deleter=UpdateTimeStepsDeleter(2),
        data_associator=associator,
        updater=updater,
        min_points=3,
    )
    return MultiTargetTracker(initiator, UpdateTimeStepsDeleter(4), scans(path), associator, updater)


def main(plots, estimates):
    started = time.perf_counter()
    with open(estimates, "w") as out:
        for moment, tracks in tracker(plots):
            for track in tracks:
                record = {
                    "target": track.id,
                    "time": moment.isoformat(),
                    "state": track.state_vector.ravel().tolist(),
                    "covariance": track.covar.tolist(),
                }
                print(json.dumps(record), file=out)
    print(time.perf_counter() - started)


if __name__ == "__main__":
    main(*sys.argv[1:])
