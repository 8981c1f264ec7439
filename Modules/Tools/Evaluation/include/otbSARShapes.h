// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARShapes_h
#define otbSARShapes_h

#include "otbSARMeasurement.h"

#include <ogr_geometry.h>

namespace otb::sar
{

/** Points and polygons, each with a score, in the coordinates that they came in. */
struct Shapes
{
  struct Shape
  {
    std::shared_ptr<OGRGeometry> geometry;
    double score = 0;
    /** From the field frame or band, if that is a number. */
    std::optional<double> frame = std::nullopt;
  };

  enum class Space
  {
    /** The coordinates of the image, where the first pixel's outer corner is (0, 0). */
    Pixels,
    /** The coordinates of `crs` or, without one, of the image's geotransform. */
    Map
  };

  std::vector<Shape> shapes;
  Space space = Space::Map;
  std::string crs;
  bool hasScores = false;
  std::vector<std::string> files;

  /** Keeps the rows or features in which a field has this text. */
  struct Selection
  {
    std::string field;
    std::string value;
  };

  /** From a vector file or a CSV. With `asPoints`, each is the centroid that its fields or else its geometry give. With
   * `prefersPixels`, col and row come before places on a map. Throws Error if a shape cannot be read. */
  static Shapes Read(const std::string& path, const std::optional<Selection>& selection, bool asPoints,
                     bool prefersPixels);

  /** Whether there are shapes, and each has a frame. */
  bool HasFrames() const;

  /** Throws Error where `mapping` has no answer. */
  void Move(const PointMapping& mapping);
};

} // namespace otb::sar

#endif
