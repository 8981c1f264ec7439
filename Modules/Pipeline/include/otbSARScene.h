// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARScene_h
#define otbSARScene_h

#include "otbSARPlane.h"
#include "otbSARThreads.h"

#include <functional>

namespace otb::sar
{

/** An image as a survey sees it, free of the pipeline that serves it. */
struct Scene
{
  Rect image;
  /** Gives the pixels of a rectangle inside the image. The view lasts until the next call. */
  std::function<PlaneView<const float>(const Rect&)> read;
  /** Is told the share of the work that is done. */
  std::function<void(double)> progress = [](double /*share*/) {};
  Threads threads{};
};

} // namespace otb::sar

#endif
