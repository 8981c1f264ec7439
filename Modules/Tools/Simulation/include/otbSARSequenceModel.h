// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSequenceModel_h
#define otbSARSequenceModel_h

#include "otbSARSceneModel.h"

namespace otb::sar
{

struct SequenceSettings
{
  int frames = 100;
  /** In seconds and metres. */
  double interval = 0.07;
  double resolution = 30;
  double pixelSize = 10;
  /** In dB. */
  double clutterToNoise = 10;
  /** In cycles a row. */
  double centroid = 0;
  /** Metres a second towards the last row, and dB. The movers take both in turn. */
  std::vector<double> speeds{10};
  std::vector<double> contrasts{0};
};

/** A scene that is watched for some time, with point movers along its columns. Each has a lane of its own. */
class SequenceModel
{
public:
  /** Throws Error if the movers do not fit. */
  SequenceModel(const SceneSettings& scene, SequenceSettings sequence, bool isStaring);

  /** The modulus of static clutter, white noise and the movers' sinc responses, frame after frame for each pixel. */
  void DrawFrames(const Rect& row, float* amplitudes) const;

  /** The whole aperture as one image, with a Hamming weight of 0.75. A mover is the sum of its phase history. */
  void DrawStaring(const Rect& row, ComplexPixel* values) const;

  double SpeedOf(Index mover) const;
  double ContrastOf(Index mover) const;
  /** The pixels that its image crosses. */
  std::vector<TargetLayout::Pixel> TrackOf(Index mover) const;

private:
  /** Where it is in the middle of the time, and how many rows its image crosses. */
  struct Mover
  {
    Index column;
    double row;
    double travel;
    std::complex<double> echo;
  };
  Mover MoverOf(Index mover) const;
  Index LaneOf(Index x) const;
  std::complex<double> Clutter(Index x, Index y) const;

  SceneModel m_Scene;
  SequenceSettings m_Sequence;
  bool m_IsStaring;
};

} // namespace otb::sar

#endif
