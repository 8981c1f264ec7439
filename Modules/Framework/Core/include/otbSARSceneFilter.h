// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSceneFilter_h
#define otbSARSceneFilter_h

#include "otbSARImageAccess.h"
#include "otbSARFindings.h"
#include "otbSARSettingsPrinter.h"

#include <itkProcessObject.h>

#include <vector>

/** As itkSetMacro, for a type that can be neither printed nor compared. */
#define otbSARSetMacro(name, type)                                                                                     \
  void Set##name(const type& value)                                                                                    \
  {                                                                                                                    \
    this->m_##name = value;                                                                                            \
    this->Modified();                                                                                                  \
  }                                                                                                                    \
  static_assert(true)

namespace otb::sar
{

/** The base of the filters that learn from the whole scene and then stream it. All inputs and outputs have one size.
 *
 * The scene's statistics are estimated when the output information is first updated, which streams parts of the inputs,
 * and again only if a setting here or upstream changes. No output pixel depends on the requested region or the threads.
 */
class SceneFilter : public itk::ProcessObject
{
public:
  using Self = SceneFilter;
  using Superclass = itk::ProcessObject;
  using Pointer = itk::SmartPointer<Self>;
  itkTypeMacro(SceneFilter, ProcessObject);

  /** An output that is off saves time and memory, and has no pixels until they are asked for, which switches it on. The
   * first is always on, and so are the others by default. */
  void SetOutputEnabled(const AnyImage* output, bool enabled);

  /** Brings a part of the outputs into their buffers. The output information must be up to date. */
  void Compute(const Rect& region);

  /** Whether the scene's statistics have been estimated since the last change, here or upstream. */
  bool HasStatistics();

  /** What the estimate of the statistics found. */
  itkGetConstReferenceMacro(Findings, Findings);

  /** How far from an output pixel the inputs are read. */
  virtual Index GetMargin() const = 0;
  /** The memory for each pixel of a region and its margin, with the outputs that are on and without the inputs. */
  Index GetBytesPerPixel() const;

protected:
  SceneFilter();

  virtual Findings EstimateStatistics() = 0;
  /** Fills the outputs that are on. The inputs hold `region` and its margin. */
  virtual void Generate(const Rect& region) = 0;
  virtual Index WorkingBytesPerPixel() const = 0;
  /** The number of bands of each output that is a BandsImage. */
  virtual unsigned BandsOfOutput() const
  {
    return 1;
  }

  template <class TImage>
  void AddImageOutput(double noData)
  {
    AddSlot({[] { return AnyImage::Pointer(TImage::New().GetPointer()); }, noData,
             sizeof(typename TImage::InternalPixelType)});
  }
  template <class TImage>
  TImage* OutputAs(std::size_t index)
  {
    return static_cast<TImage*>(Superclass::GetOutput(index));
  }
  /** An output's pixels. The view has no data if the output is off. */
  template <class TImage>
  auto OutputBuffer(std::size_t index)
  {
    TImage& image = *OutputAs<TImage>(index);
    return m_Slots[index].enabled ? BufferOf(image) : decltype(BufferOf(image)){};
  }

  void SetImageInput(std::size_t index, const AnyImage* image);
  template <class TImage>
  const TImage& InputAs(std::size_t index) const
  {
    return static_cast<const TImage&>(*Superclass::GetInput(index));
  }
  Rect ImageRect() const;

  /** The inputs as a scene, for EstimateStatistics. `buffers` gives the view, once all inputs hold the rectangle. */
  template <class TBuffers>
  auto SceneOfInputs(const TBuffers& buffers)
  {
    const auto read = [this, buffers](const Rect& rect)
    {
      PullInputs(rect);
      return buffers();
    };
    return SceneWith<decltype(buffers())>{ImageRect(), read, [this](double share) { Advance(share); },
                                          ThreadsOf(*this)};
  }

  using Superclass::MakeOutput;
  itk::DataObject::Pointer MakeOutput(DataObjectPointerArraySizeType index) override;
  void GenerateOutputInformation() override;
  void GenerateOutputRequestedRegion(itk::DataObject* output) override;
  void GenerateInputRequestedRegion() override;
  void GenerateData() override;

private:
  struct Slot
  {
    AnyImage::Pointer (*make)();
    double noData;
    std::size_t bytes;
    bool enabled = true;
  };

  void AddSlot(const Slot& slot);
  void PullInputs(const Rect& rect);
  void Advance(double share);

  std::vector<Slot> m_Slots;
  Findings m_Findings;
  itk::TimeStamp m_EstimateTime;
};

} // namespace otb::sar

#endif
