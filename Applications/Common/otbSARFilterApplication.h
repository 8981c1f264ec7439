// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFilterApplication_h
#define otbSARFilterApplication_h

#include "otbSARApplication.h"
#include "otbSARRadiometry.h"
#include "otbSARReadingImageFilter.h"
#include "otbSARSceneFilter.h"

namespace otb::Wrapper
{
class InputImageParameter;
}

namespace otb::sar
{

/** The base of the applications that run a SceneFilter on images: how they read them, and how they stream. */
class FilterApplication : public Application
{
protected:
  /** An image as stored, and how to read it. */
  struct Input
  {
    /** For messages, such as "-in1". */
    std::string name;
    BandsImage* image;
    ImageDescription description;
    Radiometry radiometry;
  };

  /** An output option, and the filter's output that it takes. */
  struct RasterOutput
  {
    std::string key;
    AnyImage* image;
    double noData = LeftOut;
    int bands = 1;
    const char* label = "";
  };

  /** The work of the application. It throws Error. */
  virtual void Process() = 0;

  void AddImageInput(const std::string& key, const std::string& name, const std::string& description);
  /** Which of the image's axes is azimuth. */
  void AddAzimuthOption();
  Axis GetAzimuth() const;
  void AddMaskOptions();
  void AddReadingOptions();
  ReadingOptions GetReadingOptions(std::size_t input = 0, std::size_t inputs = 1) const;
  /** In metres, for an image without georeferencing. */
  void AddPixelSizeOption();
  std::optional<Point> GetPixelSize() const;

  /** Opens the images that these options name, and logs how they are read. */
  std::vector<Input> OpenInputs(const std::vector<std::string>& keys);

  /** The pixels of an input, or of a part of it. The first that is read gives the outputs their georeferencing, and
   * takes the user's mask. So does a later one on the same grid with `isMasked`. */
  template <class TImage>
  TImage* Read(const Input& input, std::optional<Rect> window = std::nullopt, bool isMasked = false);
  /** Opens an image of plain powers, which may be negative. */
  Input OpenPowers(const std::string& key);
  /** Opens the two polarisations of a scene: two images, or two bands of the first. */
  std::vector<Input> OpenPolarisations(const std::string& first, const std::string& second);
  /** Opens an image for its grid alone. */
  GroundModel OpenGround(const std::string& key);
  /** Opens inputs whose values are compared, and reads the amplitudes of the ground that all cover. */
  std::vector<FloatImage*> ReadOverlap(const std::vector<std::string>& keys);
  /** The amplitudes of a list of images: all bands of a single one, or one band of each of several. */
  std::vector<const AnyImage*> ReadFrames(const std::string& key, std::size_t mostFrames);
  /** Opens and reads inputs that must be complex. */
  std::vector<ComplexImage*> ReadComplex(const std::vector<std::string>& keys);

  const GroundModel& Ground() const
  {
    return *m_Ground;
  }

  const std::vector<std::string>& InputFiles() const
  {
    return m_InputFiles;
  }
  /** The file of the first image that was read, or nothing. */
  const std::string& FirstFile() const
  {
    return m_FirstFile;
  }
  /** The first and the last that were read, or the only one. */
  std::vector<AnyImage*> OuterImages() const;
  /** For a filter that is fed by others, which read this much further. */
  void AddReadingMargin(Index margin);
  /** For outputs whose pixels are `step` times as large as the input's. */
  void CoarsenGround(Point step, const Rect& image);

  /** Offers the outputs to other applications, and writes those that name a file. */
  void RunFilter(SceneFilter& filter, const std::vector<RasterOutput>& rasters, const std::string& description);

  /** The steps of RunFilter, for an application that has more outputs than rasters. */
  struct Writing
  {
    StagedOutputs staged;
    std::vector<std::unique_ptr<RasterWriter>> writers{};
    std::vector<AnyImage*> images{};

    /** The smallest rectangle that holds what the rasters ask for. */
    Rect Region() const;
  };
  void Offer(SceneFilter& filter, const std::vector<RasterOutput>& rasters);
  /** Switches off the filter's outputs that name no file. */
  std::unique_ptr<Writing> StartWriting(SceneFilter& filter, const std::vector<RasterOutput>& rasters);
  /** Only the first call for a filter does anything. */
  void EstimateStatistics(SceneFilter& filter);
  void StreamFilter(SceneFilter& filter, const Writing& writing, const Rect& region, const std::string& description,
                    const std::function<void(const Rect&)>& afterTile);

private:
  void Run() final;
  /** Its own failures start with `prefix`. Of a stack, the first frame tells how to read all. */
  static Input Open(const std::string& name, Wrapper::InputImageParameter& parameter, const ReadingOptions& options,
                    const std::string& prefix, bool isStack);
  MaskOptions GetMaskOptions() const;
  /** Where the values alone made one input amplitude and another intensity, reads both alike. */
  void AgreeOnScale(std::vector<Input>& inputs);
  static void RequireOneGrid(const std::vector<Input>& inputs);
  static std::vector<Rect> OverlapOf(const std::vector<Input>& inputs);
  std::vector<std::shared_ptr<Mask>> MasksOf(const Input& input, const Rect& window, bool isMasked);

  /** An application that takes our images in memory needs their pipeline to live on. */
  std::vector<itk::ProcessObject::Pointer> m_Pipeline;
  std::vector<AnyImage*> m_Images;
  std::shared_ptr<Mask> m_UserMask;
  std::string m_FirstFile;
  bool m_HasPixelSize = false;
  std::vector<std::string> m_InputFiles;
  std::optional<GroundModel> m_Ground;
  TileCost m_ReadingCost;
  const SceneFilter* m_Surveyed = nullptr;
};

} // namespace otb::sar

#endif
