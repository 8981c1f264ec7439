// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARInputScene_h
#define otbSARInputScene_h

#include "otbSARGroundModel.h"
#include "otbSARInputImage.h"
#include "otbSARMask.h"
#include "otbSAROptions.h"
#include "otbSARReadingImageFilter.h"
#include "otbSARRunLog.h"
#include "otbSARTiling.h"

namespace otb::sar
{

/** Whether an image loses the pixels of the user's mask. If a detector leaves out a pixel that any of its images lacks,
 * only the first of them needs it. */
enum class UserMask
{
  Applied,
  Skipped
};

/** What a run reads: the ground that it covers, the user's mask, and a ReadingImageFilter for each image on it. */
class InputScene
{
public:
  /** The scene is `window` of `first`, which gives the outputs their georeferencing. Lays -mask on that image. */
  InputScene(const Options& options, RunLog& log, const InputImage& first, const Rect& window);

  /** Adds `window` of an input, which must cover the scene. TImage is FloatImage, ComplexImage or BandsImage. */
  template <class TImage>
  TImage* Add(const InputImage& input, const Rect& window, UserMask userMask);

  /** As Add, but the scene does not keep it, and its cost goes to `cost`. */
  template <class TImage>
  typename ReadingImageFilter<TImage>::Pointer ReaderOf(const InputImage& input, const Rect& window, UserMask userMask,
                                                        TileCost& cost) const;

  /** In the order of Add. */
  const std::vector<AnyImage*>& Images() const
  {
    return m_Images;
  }

  template <class TImage>
  TImage* Image(std::size_t index) const
  {
    return &dynamic_cast<TImage&>(*m_Images.at(index));
  }

  /** What an image was read from. */
  const InputImage& Input(std::size_t index) const
  {
    return m_Inputs.at(index);
  }

  /** Null without -mask. */
  const std::shared_ptr<Mask>& GetUserMask() const
  {
    return m_UserMask;
  }

  /** A FloatImage again, with a buffer of its own and without -mask. */
  FloatImage* Unmasked(std::size_t index);

  /** Leaves these pixels out of the images, which are FloatImages. Those that Unmasked has given keep them. */
  void LeaveOut(const std::shared_ptr<Mask>& mask);

  /** Puts one of the images, which are FloatImages, on the grid of the first. */
  void Register(std::size_t index, const Options& options);

  const GroundModel& Ground() const
  {
    return m_Ground;
  }

  /** The files of the images and of the mask. */
  const std::vector<std::string>& Files() const
  {
    return m_Files;
  }

  /** The file of the first image. Empty for one in memory. */
  const std::string& FirstFile() const
  {
    return m_FirstFile;
  }

  /** What it costs to read a tile of all the images. */
  const TileCost& ReadingCost() const
  {
    return m_ReadingCost;
  }

  /** Adds to ReadingCost the margin of filters that lie between the images and the filter that is run. */
  void AddMargin(Index margin);

  /** For outputs whose pixels are `step` times as large as the scene's, and make up `image`. */
  void CoarsenGround(Point step, const Rect& image);

private:
  /** What an image itself shows to be no echo, beyond the values of its pixels. */
  std::vector<std::shared_ptr<Mask>> OwnMasksOf(const InputImage& input, UserMask userMask) const;

  RunLog& m_Log;
  bool m_UsesValidityMasks;
  /** On the first image. */
  Rect m_Window;
  GroundModel m_Ground;
  std::shared_ptr<Mask> m_UserMask;
  std::vector<itk::ProcessObject::Pointer> m_Readers;
  std::vector<AnyImage*> m_Images;
  std::vector<InputImage> m_Inputs;
  std::vector<std::string> m_Files;
  std::string m_FirstFile;
  TileCost m_ReadingCost{0, 0};
};

} // namespace otb::sar

#endif
