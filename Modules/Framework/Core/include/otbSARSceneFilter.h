// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSceneFilter_h
#define otbSARSceneFilter_h

#include "otbSARError.h"
#include "otbSARFindingsSource.h"
#include "otbSARImages.h"
#include "otbSARScene.h"
#include "otbSARSettingsPrinter.h"

#include <itkProcessObject.h>

#include <vector>

/** As itkSetMacro with itkGetConstReferenceMacro, for a type that can be neither printed nor compared. */
#define otbSARSetGetMacro(name, type)                                                                                  \
  void Set##name(const type& value)                                                                                    \
  {                                                                                                                    \
    this->m_##name = value;                                                                                            \
    this->Modified();                                                                                                  \
  }                                                                                                                    \
  const type& Get##name() const                                                                                        \
  {                                                                                                                    \
    return this->m_##name;                                                                                             \
  }                                                                                                                    \
  static_assert(true)

namespace otb::sar
{

/** The base of the filters that learn from the whole scene and then stream it. All inputs and outputs have one size.
 *
 * The scene's statistics are estimated when pixels are first requested, which streams parts of the inputs, and again
 * only if a setting here or upstream changes. The output information takes no pixel. No output pixel depends on the
 * requested region or the threads.
 *
 * Progress runs from 0 to 1 for the estimate, and again for each region. SetAbortGenerateData stops either with
 * itk::ProcessAborted. Other failures throw Error. */
class SceneFilter : public itk::ProcessObject, public FindingsSource
{
public:
  using Self = SceneFilter;
  using Superclass = itk::ProcessObject;
  using Pointer = itk::SmartPointer<Self>;
  itkTypeMacro(SceneFilter, ProcessObject);

  /** An output that is off saves time and memory, and has no pixels until they are asked for, which switches it on. The
   * first is always on, and so are the others by default. */
  void SetOutputEnabled(const AnyImage* output, bool enabled);

  /** Estimates the scene's statistics now, unless nothing has changed since the last time. */
  void UpdateStatistics();

  /** What the filter has found. If the output information is up to date and the statistics are not, it estimates them.
   */
  const Findings& GetFindings();

  void UpdateOutputInformation() override;
  void PropagateRequestedRegion(itk::DataObject* output) override;
  void UpdateOutputData(itk::DataObject* output) override;

  /** \cond */
  /** Brings a part of the outputs into their buffers. The output information must be up to date. */
  void Compute(const Rect& region);

  /** Whether the scene's statistics have been estimated since the last change, here or upstream. */
  bool HasStatistics();
  /** \endcond */

  /** How far from an output pixel the inputs are read. */
  virtual Index GetMargin() const = 0;
  /** The memory for each pixel of a region and its margin, with the outputs that are on and without the inputs. */
  Index GetBytesPerPixel() const;

protected:
  SceneFilter();

  /** Throws Error for a setting that is out of range. The information of the inputs is up to date. */
  virtual void CheckSettings() const
  {
  }
  virtual Findings EstimateStatistics() = 0;
  /** Fills the outputs that are on. The inputs hold `region` and its margin. */
  virtual void Generate(const Rect& region) = 0;
  virtual Index WorkingBytesPerPixel() const = 0;
  /** Whether Generate may take a requested region in several parts, so that progress shows. */
  virtual bool GeneratesInParts() const
  {
    return true;
  }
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
  /** An output's pixels in the region that is being generated. The view has no data if the output is off. */
  template <class TImage>
  auto OutputBuffer(std::size_t index)
  {
    const auto all = BufferOf(*OutputAs<TImage>(index));
    using View = std::remove_const_t<decltype(all)>;
    return m_Slots[index].enabled ? View{all.At(m_Part.x, m_Part.y), m_Part, all.components} : View{};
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

  /** For a filter whose output information depends on the statistics. */
  void EstimateIfDue();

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

  enum class Estimate
  {
    /** Or not yet wanted. */
    Done,
    Due,
    Failed
  };

  /** Leaves the pipeline fit for another try if `step` throws. */
  void Guarded(const std::function<void()>& step);
  void AddSlot(const Slot& slot);
  void PullInputs(const Rect& rect);
  void Advance(double share);

  std::vector<Slot> m_Slots;
  Estimate m_Estimate = Estimate::Done;
  Rect m_Part;
  itk::TimeStamp m_EstimateTime;
};

} // namespace otb::sar

#endif
