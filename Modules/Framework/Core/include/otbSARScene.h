// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARScene_h
#define otbSARScene_h

#include "otbSARPlane.h"
#include "otbSARThreads.h"

#include <functional>

namespace otb::sar
{

/** An image as an estimator sees it, free of the pipeline that serves it. */
template <class TView>
struct SceneWith
{
  Rect image;
  /** Gives the pixels of a rectangle inside the image. The view lasts until the next call. */
  std::function<TView(const Rect&)> read;
  /** Is told the share of the work that is done. */
  std::function<void(double)> progress = [](double /*share*/) {};
  Threads threads{};

  /** The same scene, with pixels that are derived from these. */
  template <class TRead>
  auto Through(const TRead& other) const
  {
    return SceneWith<decltype(other(image))>{image, other, progress, threads};
  }
};

using Scene = SceneWith<PlaneView<const float>>;

} // namespace otb::sar

#endif
