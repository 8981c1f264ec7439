// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAREchoModel_h
#define otbSAREchoModel_h

#include "otbSARCphdWriter.h"
#include "otbSARGroundModel.h"
#include "otbSARSceneModel.h"

namespace otb::sar
{

class ClutterSpectrum;

/** That of a circular orbit, or of an aircraft under 100 km. */
double UsualSpeedAt(double altitude);

/** In metres, seconds, hertz, degrees and dB. */
struct EchoSettings
{
  double altitude = 1e6;
  double incidence = 35;
  double wavelength = 0.03125;
  double platformSpeed = UsualSpeedAt(altitude);
  /** Unset, it makes the cell of a frame square. */
  std::optional<double> bandwidth;
  /** Between the two-way phase centres of a pair, whose movers go along range. With one channel they go along azimuth.
   */
  std::optional<double> baseline;

  int frames = 1;
  /** How long a frame lasts. Unset, it is what gives it `resolution`, from the peak to the first null. */
  std::optional<double> interval;
  double resolution = 15;

  double clutterToNoise = 10;
  /** The movers take both in turn. A contrast is over the clutter and noise of a square as long as a frame's cell. */
  std::vector<double> speeds{10};
  std::vector<double> contrasts{20};
  Index scatterers = 0;
  double scattererContrast = 20;
};

/** The echoes of a staring radar that flies towards the last row, beyond the first column, on a circle around the
 * Earth.
 *
 * Points and movers are summed from their exact paths. The clutter is a lattice of complex Gaussians times texture,
 * finer than the whole aperture resolves, and is summed as for plane waves. In an unweighted frame its mean intensity
 * is 1. */
class EchoModel
{
public:
  /** `ground` places the scene's pixels. Throws Error if the movers do not fit. */
  EchoModel(const SceneSettings& scene, const GroundModel& ground, EchoSettings settings);

  /** It refers to this model, and holds the clutter's spectrum. Throws Error if that takes more than `megabytes`. */
  SpotlightCollection Collection(Index megabytes, const Threads& threads) const;

  std::string Describe() const;

  double SpeedOf(Index mover) const;
  double ContrastOf(Index mover) const;
  /** Along the line of sight, away from the radar. */
  double RadialVelocityOf(Index mover) const;
  /** The pixels that its image crosses. */
  std::vector<TargetLayout::Pixel> TrackOf(Index mover) const;

private:
  struct Scatterer
  {
    /** In the middle of the time. */
    Vector3 position;
    Vector3 velocity;
    std::complex<double> echo;
  };

  /** Times count from the middle. */
  Vector3 RadarAt(double time) const;
  Vector3 RadarVelocityAt(double time) const;
  void Sample(Point size);
  TargetLayout::Pixel PlaceOfMover(Index mover) const;
  Index TravelOf(Index mover) const;
  Scatterer ShowingAt(const GroundModel& ground, TargetLayout::Pixel pixel, const Vector3& velocity,
                      double contrast) const;
  SpotlightCollection::Vector VectorOf(std::size_t channel, Index pulse) const;
  std::shared_ptr<const ClutterSpectrum> MakeClutter(Index megabytes, const Threads& threads) const;
  void Draw(const ClutterSpectrum& clutter, std::size_t channel, Index number, ComplexPixel* samples) const;

  SceneModel m_Scene;
  EchoSettings m_Settings;
  GroundAxes m_Axes;
  double m_PixelSize;
  /** From the centre of the circle to the radar, in the middle of the time. */
  Vector3 m_Radius;
  double m_Duration;
  /** Of a frame on the ground, and the ground that has clutter: along range and azimuth. */
  Point m_Cell;
  Point m_Lit;
  Index m_Pulses = 0;
  /** All of a pulse but its time and its antennas. */
  Pulse m_Pulse;
  /** The movers come first. */
  std::vector<Scatterer> m_Scatterers;
};

} // namespace otb::sar

#endif
