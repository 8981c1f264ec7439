// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARScorecard_h
#define otbSARScorecard_h

#include "otbSARFindings.h"
#include "otbSARShapes.h"

namespace otb::sar
{

/** Scores detections against truth. */
class Scorecard
{
public:
  struct Settings
  {
    /** Objects, a mask or a score raster; and points, polygons or a raster. */
    std::string detections;
    std::string truth;
    std::optional<Shapes::Selection> selection = std::nullopt;
    /** The image, for detections that are no raster. */
    std::optional<GroundModel> ground = std::nullopt;
    std::optional<Point> pixelSize = std::nullopt;
    /** The searched area, in square kilometres. Unset, it is that of the tested pixels or of the image. */
    std::optional<double> area = std::nullopt;
    /** How far from a target a hit may lie. Unset, it is 3 pixels, or 30 m without an image. */
    std::optional<double> tolerance = std::nullopt;
    bool toleranceIsMetres = false;
    /** Detections with a lower score are left out of the result, but not of the curve. A score raster needs one. */
    std::optional<double> leastScore = std::nullopt;
    /** The pixels of a raster that lie at most this far apart are one object. */
    Index gap = 10;
    Index leastArea = 1;
    std::function<void(double)> progress = [](double /*share*/) {};
  };

  /** A ratio without cases is NaN, and so is a figure that needs an unknown area. */
  struct Row
  {
    double score;
    Index targets;
    Index hits;
    Index falseObjects;
    double area;

    double Recall() const;
    double Precision() const;
    double F1() const;
    double FalseDensity() const;
  };

  /** Throws Error if a file cannot be read, or the two cannot be laid on each other. */
  explicit Scorecard(Settings settings);

  const Row& Result() const
  {
    return m_Result;
  }
  const std::vector<std::string>& Files() const
  {
    return m_Files;
  }

  Findings Describe() const;
  /** The curve, from the highest score down. */
  std::string ToCsv() const;
  std::string ToSvg() const;

private:
  Shapes ReadTruth(bool prefersPixels);
  /** Moves shapes to the plane in which they are compared. `anchor` is a longitude and latitude, for want of an image.
   */
  void Lay(Shapes& shapes, const std::optional<Point>& anchor) const;
  Point FromPixels(Point pixel) const;
  double Tolerance(bool isInMetres) const;
  void CheckOnImage(const Shapes& truth);
  /** Whether both have frames. If one frame is selected, the detections of the others are dropped. */
  bool PairFrames(const Shapes& truth, Shapes& found);
  void ScoreObjects();
  void ScoreRaster(const std::shared_ptr<GDALDataset>& dataset);
  double AreaOf(Index pixels) const;

  Settings m_Settings;
  std::optional<GroundModel::Axes> m_Axes;
  std::vector<std::string> m_Files;
  Findings m_Findings;
  std::vector<Row> m_Curve;
  Row m_Result{};
};

} // namespace otb::sar

#endif
