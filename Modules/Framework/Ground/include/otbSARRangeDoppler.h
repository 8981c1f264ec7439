// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRangeDoppler_h
#define otbSARRangeDoppler_h

#include "otbSAREarth.h"
#include "otbSARSensorGeometry.h"

namespace otb::sar
{

struct StateVector
{
  /** In seconds. */
  double time = 0;
  Vector3 position;
  Vector3 velocity;
};

/** What a radar measures of a pixel. */
struct Observation
{
  StateVector radar;
  double range = 0;
  /** How fast the range grows; 0 at zero Doppler. */
  double rangeRate = 0;
};

/** Solves the range and Doppler equations, to a millimetre and a thousandth of a pixel, in at most 30 steps. Ground on
 * the other side of the track gets pixels before the nadir's, and not those of its mirror image. */
SensorGeometry RangeDopplerGeometry(const std::function<Observation(Point pixel)>& observe, bool looksRight,
                                    std::function<double(Point pixel)> terrain);

/** An image whose rows are times of closest approach. */
struct ZeroDopplerGrid
{
  /** The slant range for each ground range of a ground-range product, at one time. */
  struct RangePolynomial
  {
    double time = 0;
    double origin = 0;
    std::vector<double> coefficients;
  };

  /** In the order of time. Cubic between its states, and straight beyond them. */
  std::vector<StateVector> orbit;
  bool looksRight = true;
  /** Of the centre of the first row. */
  double firstTime = 0;
  double rowInterval = 0;
  /** Of the centre of the first column; not used with polynomials. */
  double nearRange = 0;
  double columnSpacing = 0;
  /** In the order of time, and linear between them. They hold for this many columns, and go on straight. */
  std::vector<RangePolynomial> groundToSlant{};
  double columns = 0;

  /** Whether it has two states or more in order, and steps that are not zero. */
  bool IsComplete() const;

  /** These need IsComplete(). */
  Observation Observe(Point pixel) const;
  SensorGeometry Geometry(std::function<double(Point pixel)> terrain) const;
};

/** The coefficients start with the constant. */
double Polynomial(const std::vector<double>& coefficients, double x);

} // namespace otb::sar

#endif
