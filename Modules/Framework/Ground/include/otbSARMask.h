// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARMask_h
#define otbSARMask_h

#include "otbSARGroundModel.h"

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace otb::sar
{

/** Says which pixels of an image to leave out. The answer for a pixel does not depend on the region asked for. */
class Mask
{
public:
  virtual ~Mask() = default;

  /** Sets each flag to 1 (left out) or 0. For one thread at a time. */
  virtual void Draw(const PlaneView<std::uint8_t>& flags) = 0;
};

struct MaskOptions
{
  static constexpr int MaximumBuffer = 2000;

  /** A raster, or polygons. "file|layername=name" picks one layer of several. */
  std::string path;
  /** Leave out what the file does not mark. */
  bool invert = false;
  /** Then grow what is left out by this many pixels. */
  int buffer = 0;
};

struct OpenedMask
{
  std::shared_ptr<Mask> mask;
  std::vector<std::string> files;
  std::vector<std::string> warnings;
};

/** Opens a user's mask for an image. Throws Error if it cannot be laid on the image. */
OpenedMask OpenMask(const MaskOptions& options, const GroundModel& ground);

/** Leaves out these rectangles. */
std::shared_ptr<Mask> MaskOfRectangles(std::vector<Rect> rectangles);

/** Masks that leave out the pixels that a band's alpha or mask band marks as invalid. */
std::vector<std::shared_ptr<Mask>> ValidityMasks(const std::shared_ptr<GDALDataset>& dataset, int band);

} // namespace otb::sar

#endif
